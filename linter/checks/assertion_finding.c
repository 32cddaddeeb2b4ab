#include "checks/assertion_finding.h"

#include "advice/assertion_advice.h"
#include "base/android.h"
#include "checks/access_finding.h"
#include "statements/assertion_search.h"
#include "statements/resolved_access.h"

/* Those that the statements grant, or with none, all. A long list is cut short, and its length then
 * stands for the rest. */
static Strings forbidden_numbers(Checker *checker, Resolver *resolver,
                                 const AccessStatement *assertion, const GrantList *causes) {
    enum { MOST_LISTED = 64 };
    const Bitset *forbidden = resolver_values(resolver, assertion->access);
    Bitset *numbers = bitset_malloc(EXTENDED_VALUE_COUNT);
    EACH (cause, *causes)
        bitset_or(numbers, resolver_values(resolver, (*cause)->access));
    if (causes->count)
        bitset_and(numbers, forbidden);
    else
        bitset_assign(numbers, forbidden);
    Strings listed = {0};
    uint32_t number = bitset_next(numbers, 0);
    for (; number != NO_BIT && listed.count < (causes->count ? MOST_LISTED : 1);
         number = bitset_next(numbers, number + 1))
        PUSH(checker->arena, listed, format(checker->arena, "0x%04x", number));
    if (number != NO_BIT)
        PUSH(checker->arena, listed, format(checker->arena, "(%u in all)", bitset_count(numbers)));
    free(numbers);
    return listed;
}
static void name_switch(const Checker *checker, const AccessStatement *assertion,
                        Finding *finding) {
    const SourceBuild *build = checker->device->build;
    const char *note = build && assertion->guard < build->guard_notes.count
                           ? build->guard_notes.items[assertion->guard]
                           : "";
    if (*note)
        finding->detail =
            finding->detail ? format(checker->arena, "%s; %s", finding->detail, note) : note;
}

/* CTS may check another policy than the device's, with other ids. */
static const char *fix_for_access(Analysis *analysis, const DevicePolicy *loaded,
                                  const AccessStatement *assertion, const Violation *violation) {
    const Policy *policy = analysis->policy;
    Violation access = *violation;
    access.source = policy_find_type(policy, policy_name(loaded->compiled, violation->source));
    access.target = policy_find_type(policy, policy_name(loaded->compiled, violation->target));
    if (access.source == NO_ID || access.target == NO_ID || access.class_id >= policy->class_count)
        return "remove the access";
    AssertionAdvice advice = advice_for_assertion(analysis, assertion, &access);
    const char *quote = advice.needs_assertion ? quoted_assertion(analysis, assertion) : NULL;
    return quote ? format(analysis->arena, "%s: %s", advice.text, quote) : advice.text;
}

/* The debugfs assertions follow a switch that goes by the launch level. A system image for newer
 * devices too has them on, while this device's own build and CTS leave them out. */
static bool binds_only_newer_devices(Checker *checker, const AccessStatement *assertion,
                                     const Draft *draft) {
    const Device *device = checker->device;
    return device->facts.launch_api < ANDROID_12 && device->facts.sdk >= ANDROID_12 &&
           device->facts.is_built_apart && is_system_policy_file(assertion->where.file) &&
           !is_system_policy_file(draft->finding.where.file) &&
           type_is_in(checker->analysis, draft->finding.type, "debugfs_type");
}

Draft draft_broken(Checker *checker, Grants *grants, const Rule *rule,
                   const AccessStatement *assertion, const Violation *violation) {
    Arena *arena = checker->arena;
    const DevicePolicy *loaded = grants_policy(grants);
    Draft draft = draft_access(checker, grants, rule, assertion, violation);
    /* An assertion file is tried on the policy that CTS would use, where versions do not mix. */
    draft.crosses_versions &= grants == checker->analysis->grants;
    if (grants == checker->analysis->grants && binds_only_newer_devices(checker, assertion, &draft))
        draft.refusers = 0;
    Finding *finding = &draft.finding;
    const char *access = describe_access(checker, loaded->compiled, violation);
    ExtendedKind extended = assertion->access->extended;
    if (draft.refusers && !extended && assertion->where.file->is_platform)
        draft.refusers |= REFUSED_BY_CTS;
    finding->assertion = assertion->where;
    finding->headline = format(arena, "%s %s, which a %s forbids", finding->domain, access,
                               extended ? "neverallowxperm" : "neverallow");
    finding->is_version_conflict = draft.crosses_versions;
    if (draft.crosses_versions && !is_vendor_side(draft.partition)) {
        finding->fix = "this goes away when the vendor policy is upgraded; until then a baseline "
                       "can accept it";
    } else if (draft.blamed_attribute && !equal(draft.blamed_attribute, "domain")) {
        finding->fix = format(arena,
                              "the platform's rule cannot change, so take %s out of %s, or correct "
                              "its other attributes",
                              draft.blamed_type, draft.blamed_attribute);
    } else if (!extended) {
        finding->fix = fix_for_access(checker->analysis, loaded, assertion, violation);
    } else if (violation->is_unfiltered) {
        Strings numbers = forbidden_numbers(checker, loaded->resolver, assertion, &(GrantList){0});
        finding->detail = format(arena, "no allowxperm narrows it, so it includes %s",
                                 join(arena, &numbers, " "));
        finding->fix =
            "add an allowxperm that lists only the numbers that it needs, or remove the permission";
    } else {
        finding->fix = "take those numbers out of the allowxperm";
    }
    if (extended && !violation->is_unfiltered) {
        GrantList causes = grants_of(grants, assertion, violation);
        finding->numbers = forbidden_numbers(checker, loaded->resolver, assertion, &causes);
        finding->detail =
            format(arena, "%s numbers: %s%s", extended_kind_name(extended),
                   causes.count ? "" : "some of ", join(arena, &finding->numbers, " "));
    }
    name_switch(checker, assertion, finding);
    return draft;
}

bool checker_try_assertion(Checker *checker, Grants *grants, Resolver *resolver, const Rule *rule,
                           const AccessStatement *assertion) {
    if (assertion->access->extended == EXTENDED_NLMSG &&
        device_policy_lacks_nlmsg(&checker->device->policy))
        return false;
    Violations violations = {0};
    if (checker->run->error || !resolver_violations(resolver, assertion, NULL, &violations))
        return false;
    grants_focus(grants, violations.items, violations.count);
    bool has_property_rules =
        equal(rule->id, "neverallow") && result_has_run(checker->result, "property-neverallow");
    EACH (violation, violations) {
        Draft draft = draft_broken(checker, grants, rule, assertion, violation);
        draft.finding.is_repeat =
            has_property_rules && broken_access_of(checker_broken_accesses(checker), violation);
        checker_report(checker, &draft);
    }
    return true;
}
