#include "checks/access_finding.h"

#include "analysis/one_side.h"

const char *describe_access(Checker *checker, const Policy *policy, const Violation *violation) {
    Arena *arena = checker->arena;
    const char *target = policy_name(policy, violation->target);
    const char *class_name = policy->classes[violation->class_id].name;
    Strings permissions =
        policy_permission_names(arena, policy, violation->class_id, violation->permissions);
    if (equal(class_name, "property_service") && permissions.count == 1)
        return format(arena, "may %s %s", permissions.items[0], target);
    return format(arena, "has { %s } on %s:%s", join(arena, &permissions, " "), target, class_name);
}

Location checker_fallback_location(const Checker *checker, const char *type) {
    const ContextEntries *labels = contexts_of_type(checker->device->property_contexts, type);
    return labels->count ? labels->items[0]->where : location_at(checker->device->policy.file, 0);
}

bool vendor_build_applies(const Checker *checker, const Rule *rule, const char *type) {
    return checker->device->facts.vendor_api >= rule->min_sdk &&
           is_vendor_declared(checker->device->policy.statements, type);
}

/* Whether one side breaks the assertion by itself, so that its own build refuses it. */
static bool is_one_sided(Checker *checker, Grants *grants, const Rule *rule,
                         const AccessStatement *assertion, const AccessStatement *grant,
                         const Violation *violation) {
    bool is_devices = rule->kind == RULE_CODED;
    if (is_system_policy_file(grant->where.file))
        return (!is_devices || is_system_policy_file(assertion->where.file)) &&
               grants_hold_without_vendor(grants, grant, violation) &&
               grants_hold_without_vendor(grants, assertion, violation);
    const File *home = assertion->where.file;
    return (is_devices
                ? is_vendor_side(home->partition) || home->is_public
                : vendor_build_applies(
                      checker, rule, policy_name(checker->analysis->policy, violation->target))) &&
           is_vendor_side(grant->where.file->partition) &&
           grants_hold_without_system(grants, grant, violation) &&
           grants_hold_without_system(grants, assertion, violation);
}

static bool is_devices_alone(const Locations *places) {
    EACH (place, *places)
        if (place->file->is_platform)
            return false;
    return places->count > 0;
}

/* Where the platform's own rule grants the access, the line to change is the device's
 * `typeattribute` that brought a type under that rule or under the assertion. Of several, the
 * rarest attribute is the likeliest. */
static void blame_membership(Checker *checker, const AccessStatement *grant,
                             const AccessStatement *assertion, const Violation *violation,
                             Draft *draft) {
    const Expr *const sets[] = {grant->source, grant->target, assertion->source, assertion->target};
    Location nearest = {0};
    uint32_t fewest = UINT32_MAX;
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        TypeId type = i % 2 ? violation->target : violation->source;
        Exprs names = {0};
        expr_collect_names(checker->arena, sets[i], &names);
        EACH (name, names) {
            const Bitset *members = resolver_types(checker->analysis->resolver, *name);
            if (!bitset_has(members, type) || bitset_count(members) >= fewest)
                continue;
            Locations places = grants_of_membership(checker->analysis->grants, (*name)->name, type);
            if (is_devices_alone(&places)) {
                nearest = places.items[0];
                draft->blamed_type = policy_name(checker->analysis->policy, type);
                draft->blamed_attribute = (*name)->name;
                fewest = bitset_count(members);
            }
        }
    }
    if (!nearest.file)
        return;
    draft->finding.where = nearest;
    finding_relate(checker->arena, &draft->finding, "the platform then grants it here",
                   grant->where, false);
}

Draft draft_access(Checker *checker, Grants *grants, const Rule *rule,
                   const AccessStatement *assertion, const Violation *violation) {
    const Policy *policy = grants_policy(grants)->compiled;
    const char *type = policy_name(policy, violation->target);
    GrantList causes = grants_of(grants, assertion, violation);
    Draft draft = {
        .finding = {.rule = rule,
                    .domain = policy_name(policy, violation->source),
                    .type = type,
                    .class_name = policy->classes[violation->class_id].name,
                    .permissions = policy_permission_names(
                        checker->arena, policy, violation->class_id, violation->permissions),
                    .labels = *contexts_of_type(checker->device->property_contexts, type),
                    .where = causes.count ? causes.items[0]->where
                                          : checker_fallback_location(checker, type)},
        .refusers = REFUSED_BY_BUILD,
        .crosses_versions = checker->device->facts.has_older_vendor,
    };
    if (causes.count && causes.items[0]->where.file->is_platform)
        blame_membership(checker, causes.items[0], assertion, violation, &draft);
    draft.partition = draft.finding.where.file->partition;
    EACH (cause, causes) {
        finding_relate(checker->arena, &draft.finding, "also granted here", (*cause)->where, false);
        draft.crosses_versions = draft.crosses_versions &&
                                 !is_one_sided(checker, grants, rule, assertion, *cause, violation);
    }
    return draft;
}
