/* Rules about access and membership: `neverallow` and `empty-attribute` records. */
#include "check/checker.h"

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
    const ContextEntries *labels = contexts_of_type(checker->device->contexts, type);
    return labels->count ? labels->items[0]->where : location_at(checker->device->loaded.file, 0);
}

/* A vendor's build knows a built-in rule, and can break it alone, only on a type of its own. */
static bool vendor_build_applies(const Checker *checker, const Rule *rule, const char *type) {
    return checker->device->facts.vendor_api >= rule->min_sdk &&
           is_vendor_declared(checker->device->statements, type);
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
    return (is_devices ? is_vendor_side(home->partition) || home->is_public
                       : vendor_build_applies(checker, rule,
                                              policy_name(checker->policy, violation->target))) &&
           is_vendor_side(grant->where.file->partition) &&
           grants_hold_without_system(grants, grant, violation) &&
           grants_hold_without_system(grants, assertion, violation);
}

/* Where the platform's own rule grants the access, the line to change is the device's
 * `typeattribute` that brought a type under that rule or under the assertion. Of several, the
 * rarest attribute is the likeliest. */
static void blame_membership(Checker *checker, const AccessStatement *grant,
                             const AccessStatement *assertion, const Violation *violation,
                             Finding *finding) {
    const Expr *const sets[] = {grant->source, grant->target, assertion->source, assertion->target};
    Location nearest = {0};
    uint32_t fewest = UINT32_MAX;
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        TypeId type = i % 2 ? violation->target : violation->source;
        Exprs names = {0};
        expr_collect_names(checker->arena, sets[i], &names);
        EACH (name, names) {
            const Bitset *members = resolver_types(checker->resolver, *name);
            if (!bitset_has(members, type) || bitset_count(members) >= fewest)
                continue;
            Locations places = grants_of_membership(checker->grants, (*name)->name, type);
            if (places.count &&
                places.items[places.count - 1].file->partition != PARTITION_SYSTEM) {
                nearest = places.items[0];
                fewest = bitset_count(members);
            }
        }
    }
    if (!nearest.file)
        return;
    finding->where = nearest;
    finding_relate(checker->arena, finding, "the platform then grants it here", grant->where,
                   false);
}

Draft draft_access(Checker *checker, Grants *grants, const Rule *rule,
                   const AccessStatement *assertion, const Violation *violation) {
    const Policy *policy = grants_policy(grants)->policy;
    const char *type = policy_name(policy, violation->target);
    GrantList causes = grants_of(grants, assertion, violation);
    Draft draft = {
        .finding = {.rule = rule,
                    .domain = policy_name(policy, violation->source),
                    .type = type,
                    .class_name = policy->classes[violation->class_id].name,
                    .permissions = policy_permission_names(
                        checker->arena, policy, violation->class_id, violation->permissions),
                    .labels = *contexts_of_type(checker->device->contexts, type),
                    .where = causes.count ? causes.items[0]->where
                                          : checker_fallback_location(checker, type)},
        .crosses_versions = checker->device->facts.has_older_vendor,
    };
    if (checker->device->input->conf && causes.count &&
        causes.items[0]->where.file->partition == PARTITION_SYSTEM)
        blame_membership(checker, causes.items[0], assertion, violation, &draft.finding);
    draft.partition = draft.finding.where.file->partition;
    EACH (cause, causes) {
        finding_relate(checker->arena, &draft.finding, "also granted here", (*cause)->where, false);
        draft.crosses_versions = draft.crosses_versions &&
                                 !is_one_sided(checker, grants, rule, assertion, *cause, violation);
    }
    return draft;
}

static ContextEntries matching_labels(Checker *checker, const Rule *rule,
                                      const ContextEntries *labels) {
    ContextEntries matching = {0};
    EACH (label, *labels)
        if (!rule->names || pattern_matches(checker->run, rule->names, (*label)->name))
            PUSH(checker->arena, matching, *label);
    return matching;
}

const Bitset *rule_target_filter(Checker *checker, const Rule *rule) {
    const Bitset *typed = rule->type_in ? resolver_named(checker->resolver, rule->type_in) : NULL;
    if (!rule->names)
        return typed;
    Bitset *named = bitset_new(checker->arena, checker->policy->type_count);
    EACH (entry, checker->device->contexts->entries) {
        TypeId type = policy_find_type(checker->policy, (*entry)->type);
        if (type != NO_ID && pattern_matches(checker->run, rule->names, (*entry)->name))
            bitset_add(named, type);
    }
    if (typed)
        bitset_and(named, typed);
    return named;
}

/* The type itself is at fault, so its declaration is the line to change. */
static void make_about_type(Checker *checker, Draft *draft) {
    const Finding *access = &draft->finding;
    const Symbol *symbol = statements_find(checker->device->statements, access->type);
    draft->finding = (Finding){
        .rule = access->rule,
        .headline = access->headline,
        .fix = access->fix,
        .type = access->type,
        .labels = access->labels,
        .assertion = access->assertion,
        .where = symbol ? symbol->declared : checker_fallback_location(checker, access->type),
    };
    draft->partition = draft->finding.where.file->partition;
    draft->crosses_versions &=
        !vendor_build_applies(checker, draft->finding.rule, draft->finding.type);
    const char *attribute = draft->finding.rule->type_in;
    Locations places = {0};
    if (attribute)
        places = grants_of_membership(checker->grants, attribute,
                                      policy_find_type(checker->policy, draft->finding.type));
    EACH (place, places)
        finding_relate(checker->arena, &draft->finding,
                       format(checker->arena, "it joins %s here", attribute), *place, false);
}

static void report_each_name(Checker *checker, const Draft *draft) {
    EACH (label, draft->finding.labels) {
        Draft named = *draft;
        named.finding.related.capacity = 0; /* shared until one of them grows */
        named.finding.property = (*label)->name;
        named.finding.labels = (ContextEntries){.items = label, .count = 1};
        checker_report(checker, &named);
    }
}

static Severity report_violation(Checker *checker, const Rule *rule,
                                 const AccessStatement *statement, const Violation *violation) {
    Draft draft = draft_access(checker, checker->grants, rule, statement, violation);
    Finding *finding = &draft.finding;
    const BrokenAccess *broken = checker_broken_access(checker, violation);
    draft.is_asserted = broken && broken->violation.permissions & violation->permissions;
    if (rule->names)
        finding->labels = matching_labels(checker, rule, &finding->labels);
    if (!rule->is_built_in) {
        finding->headline = format(checker->arena, "%s %s", finding->domain,
                                   describe_access(checker, checker->policy, violation));
        finding->fix = format(checker->arena, "take %s out of the statement that grants this",
                              finding->domain);
    }
    if (rule->per == PER_NAME) {
        report_each_name(checker, &draft);
        return SEVERITY_OFF;
    }
    if (rule->per == PER_TYPE)
        make_about_type(checker, &draft);
    checker_report(checker, &draft);
    return finding->severity;
}

static void note_dropped_exemptions(Checker *checker, const Rule *rule,
                                    const AccessStatement *statement) {
    Resolver *binary = resolver_for_binary(checker->resolver, checker->device->loaded.was_compiled);
    Violations violations = {0};
    resolver_violations(binary, statement, NULL, &violations);
    grants_focus(checker->grants, violations.items, violations.count);
    EACH (violation, violations) {
        if (resolver_covers(checker->resolver, statement, violation->source, violation->target))
            continue;
        Finding note = draft_access(checker, checker->grants, rule, statement, violation).finding;
        note.severity = SEVERITY_NOTE;
        note.headline =
            format(checker->arena, "%s %s, whose exemption is not in the compiled policy",
                   note.domain, describe_access(checker, checker->policy, violation));
        note.gate = rule->dropped_exemption;
        note.fix = "nothing needs to change";
        PUSH(checker->arena, checker->result->findings,
             arena_copy(checker->arena, &note, sizeof note));
    }
}

const char *check_neverallow_rule(Checker *checker, const Rule *rule) {
    const AccessStatement *statement = &rule_variant(rule, checker->device->facts.sdk)->statement;
    if (statement->access->extended == EXTENDED_NLMSG && checker->device->lacks_nlmsg_rules)
        return "the policy's nlmsg rules were set aside";
    Violations violations = {0};
    if (!resolver_violations(checker->resolver, statement, rule_target_filter(checker, rule),
                             &violations))
        return NULL;
    grants_focus(checker->grants, violations.items, violations.count);
    Severity *type_verdicts = rule->per == PER_TYPE
                                  ? NEW_ARRAY(checker->arena, Severity, checker->policy->type_count)
                                  : NULL;
    EACH (violation, violations) {
        Severity severity = type_verdicts ? type_verdicts[violation->target] : SEVERITY_OFF;
        if (severity == SEVERITY_OFF)
            severity = report_violation(checker, rule, statement, violation);
        if (type_verdicts)
            type_verdicts[violation->target] = severity;
        BrokenAccess *broken = checker_broken_access(checker, violation);
        if (broken && rule->is_built_in && rule->per == PER_PAIR)
            broken->reported[severity] |= violation->permissions;
        else if (broken && rule->is_built_in && severity > broken->type_reported)
            broken->type_reported = severity;
    }
    if (rule->dropped_exemption && checker_condition_holds(checker, &rule->may_lack, &(Draft){0}))
        note_dropped_exemptions(checker, rule, statement);
    return NULL;
}

/* Says what the membership is for: the accesses that the exempted rule would otherwise refuse. */
static void describe_exemption(Checker *checker, const Rule *rule, TypeId member,
                               Finding *finding) {
    const Device *device = checker->device;
    const Rule *exempted = rules_find(&checker->request->config->rules, rule->exempts_from);
    const RuleVariant *variant = exempted ? rule_variant(exempted, device->facts.sdk) : NULL;
    if (!variant)
        return;
    TypePairs pairs = resolver_pairs(checker->resolver, &variant->statement);
    Bitset *written = policy_targets(checker->arena, checker->policy, member, device->set_class,
                                     device->set_permission);
    bitset_and(written, pairs.targets);
    if (!bitset_has(pairs.sources, member) || bitset_is_empty(written)) {
        finding->detail = "the membership is unused: it lifts no rule for this domain";
        finding->fix = "delete the typeattribute line; nothing else changes";
        return;
    }
    Strings names = policy_sorted_names(checker->arena, checker->policy, written);
    finding->detail = format(checker->arena, "it may set %s", join(checker->arena, &names, ", "));
    finding->fix =
        format(checker->arena, "remove %s, as %s advises, then delete the typeattribute line",
               names.count == 1 ? "that write" : "those writes", exempted->id);
}

const char *check_empty_attribute(Checker *checker, const Rule *rule) {
    Arena *arena = checker->arena;
    if (policy_find_type(checker->policy, rule->attribute) != NO_ID) {
        run_set_error(checker->run,
                      rule->is_built_in ? location_at(checker->device->loaded.file, 0)
                                        : rule->attribute_location,
                      "rule '%s': '%s' is a type, not an attribute", rule->id, rule->attribute);
        return NULL;
    }
    const Bitset *members = resolver_named(checker->resolver, rule->attribute);
    const Bitset *domains = resolver_named(checker->resolver, "domain");
    EACH_BIT (member, members) {
        const char *name = policy_name(checker->policy, member);
        Locations places = grants_of_membership(checker->grants, rule->attribute, member);
        Draft draft = {
            .finding = {.rule = rule,
                        .headline = format(arena, "%s is a member of %s", name, rule->attribute),
                        .fix = format(arena, "take %s out of %s", name, rule->attribute),
                        .labels = *contexts_of_type(checker->device->contexts, name),
                        .where = places.count ? places.items[0]
                                              : checker_fallback_location(checker, name)}};
        *(bitset_has(domains, member) || rule->exempts_from ? &draft.finding.domain
                                                            : &draft.finding.type) = name;
        draft.partition = draft.finding.where.file->partition;
        draft.crosses_versions = checker->device->facts.has_older_vendor;
        EACH (place, places)
            finding_relate(arena, &draft.finding, "also added here", *place, false);
        if (rule->exempts_from)
            describe_exemption(checker, rule, member, &draft.finding);
        checker_report(checker, &draft);
    }
    return NULL;
}
