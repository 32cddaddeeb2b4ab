#include "checks/weakened_assertions.h"

#include "checks/access_finding.h"
#include "checks/assertion_files.h"
#include "checks/assertion_finding.h"
#include "statements/assertion_search.h"

/* The permissions of that source, target and class which an assertion has been seen to forbid. */
static Permissions *forbidden_of(Arena *arena, Map *forbidden, const Violation *violation) {
    const char *key =
        format(arena, "%u %u %u", violation->source, violation->target, violation->class_id);
    if (!map_get(forbidden, key))
        map_put(arena, forbidden, key, NEW(arena, Permissions));
    return map_get(forbidden, key);
}

static Violations violations_of(const Checker *checker, const DevicePolicy *policy,
                                const MarkedAssertion *assertion) {
    Violations violations = {0};
    /* CTS passes over neverallowxperm. */
    if (assertion_applies(assertion, &checker->device->facts) &&
        !assertion->statement.access->extended)
        resolver_violations(policy->resolver, &assertion->statement, NULL, &violations);
    return violations;
}

const char *check_weakened_assertions(Checker *checker, const Rule *rule) {
    Arena *arena = checker->arena;
    const Device *device = checker->device;
    const AssertionChange *change = &checker->request->assertion_change;
    if (change->trouble)
        return format(arena, "the platform before or after the change cannot be read: %s",
                      change->trouble);
    if (!change->before)
        return checker_nothing_to_check(
            checker, "no change to the platform",
            "no change to the platform is given with --staged or --commit");
    /* CTS runs on a user build. */
    if (!device->facts.is_user_build && !device->user_policy)
        return "it needs the user variant";
    const DevicePolicy *policy =
        device->user_policy && !device->facts.is_user_build ? device->user_policy : &device->policy;
    Grants *grants = grants_new(arena, policy);
    Map forbidden = {0};
    EACH (assertion, change->after->assertions) {
        Violations violations = violations_of(checker, policy, assertion);
        EACH (violation, violations)
            *forbidden_of(arena, &forbidden, violation) |= violation->permissions;
    }
    EACH (assertion, change->before->assertions) {
        Violations violations = violations_of(checker, policy, assertion);
        grants_focus(grants, violations.items, violations.count);
        EACH (violation, violations) {
            Permissions *known = forbidden_of(arena, &forbidden, violation);
            violation->permissions &= ~*known;
            *known |= violation->permissions;
            if (!violation->permissions)
                continue;
            Draft draft = draft_broken(checker, grants, rule, &assertion->statement, violation);
            draft.finding.headline =
                format(arena, "%s %s, which a neverallow forbade before this change",
                       draft.finding.domain, describe_access(checker, policy->compiled, violation));
            draft.finding.fix =
                format(arena, "put the assertion back as it was, and %s", draft.finding.fix);
            checker_report(checker, &draft);
        }
    }
    return NULL;
}
