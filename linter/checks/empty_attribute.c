#include "checks/empty_attribute.h"

#include "checks/access_finding.h"

/* Says what the membership is for: the accesses that the exempted rule would otherwise refuse. */
static void describe_exemption(Checker *checker, const Rule *rule, TypeId member,
                               Finding *finding) {
    const Device *device = checker->device;
    const Rule *exempted = rules_find(checker->analysis->rules, rule->exempts_from);
    const RuleVariant *variant = exempted ? rule_variant(exempted, device->facts.sdk) : NULL;
    if (!variant)
        return;
    TypePairs pairs = resolver_pairs(checker->analysis->resolver, &variant->statement);
    Bitset *written =
        policy_targets(checker->arena, checker->analysis->policy, member,
                       device->property_access.set_class, device->property_access.set_permission);
    bitset_and(written, pairs.targets);
    if (!bitset_has(pairs.sources, member) || bitset_is_empty(written)) {
        finding->detail = "the membership is unused: it lifts no rule for this domain";
        finding->fix = "delete the typeattribute line; nothing else changes";
        return;
    }
    Strings names = policy_sorted_names(checker->arena, checker->analysis->policy, written);
    finding->detail = format(checker->arena, "it may set %s", join(checker->arena, &names, ", "));
    finding->fix =
        format(checker->arena, "remove %s, as %s advises, then delete the typeattribute line",
               names.count == 1 ? "that write" : "those writes", exempted->id);
}

const char *check_empty_attribute(Checker *checker, const Rule *rule) {
    Arena *arena = checker->arena;
    if (policy_find_type(checker->analysis->policy, rule->attribute) != NO_ID) {
        run_set_error(checker->run,
                      rule->is_built_in ? location_at(checker->device->policy.file, 0)
                                        : rule->attribute_location,
                      "rule '%s': '%s' is a type, not an attribute", rule->id, rule->attribute);
        return NULL;
    }
    const Bitset *members = resolver_named(checker->analysis->resolver, rule->attribute);
    const Bitset *domains = resolver_named(checker->analysis->resolver, "domain");
    EACH_BIT (member, members) {
        const char *name = policy_name(checker->analysis->policy, member);
        Locations places = grants_of_membership(checker->analysis->grants, rule->attribute, member);
        Draft draft = {
            .finding = {.rule = rule,
                        .headline = format(arena, "%s is a member of %s", name, rule->attribute),
                        .fix = format(arena, "take %s out of %s", name, rule->attribute),
                        .labels = *contexts_of_type(checker->device->property_contexts, name),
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
