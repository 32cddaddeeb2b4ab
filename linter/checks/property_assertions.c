#include "checks/property_assertions.h"

#include "checks/access_finding.h"
#include "checks/assertion_finding.h"
#include "findings/severity.h"
#include "statements/resolved_access.h"

static void report_unclaimed(Checker *checker, const Rule *rule, const BrokenAccess *broken,
                             const AccessStatement *assertion, Permissions *left) {
    Violation violation = broken->violation;
    violation.permissions = *left & resolver_permissions(checker->analysis->resolver,
                                                         assertion->access, violation.class_id);
    if (!violation.permissions)
        return;
    Draft trial = draft_access(checker, checker->analysis->grants, rule, assertion, &violation);
    draft_judge(checker->analysis, &trial);
    /* An assertion that forbids a type even to init is about the type, and not about this domain.
     */
    if (broken->type_reported >= trial.finding.severity &&
        resolver_covers(checker->analysis->resolver, assertion,
                        policy_find_type(checker->analysis->policy, "init"), violation.target))
        return;
    for (int severity = (int)trial.finding.severity; severity <= SEVERITY_ERROR; severity++)
        violation.permissions &= ~broken->reported[severity];
    if (!violation.permissions)
        return;
    *left &= ~violation.permissions;
    Draft draft = draft_broken(checker, checker->analysis->grants, rule, assertion, &violation);
    EACH (other, broken->assertions)
        if (location_compare((*other)->where, assertion->where) != 0 &&
            resolver_permissions(checker->analysis->resolver, (*other)->access,
                                 violation.class_id) &
                violation.permissions)
            finding_relate(checker->arena, &draft.finding, "also forbidden here", (*other)->where,
                           false);
    checker_report(checker, &draft);
}

static int compare_broken(const void *first, const void *second) {
    return COMPARE((*(BrokenAccess *const *)first)->violation.source,
                   (*(BrokenAccess *const *)second)->violation.source);
}

const char *check_property_assertions(Checker *checker, const Rule *rule) {
    const char *reason =
        device_policy_no_assertions_reason(checker->arena, &checker->device->policy);
    if (reason)
        return reason;
    BrokenAccesses *accesses = checker_broken_accesses(checker);
    SORT(accesses->all, compare_broken);
    Violations violations = {0};
    EACH (broken, accesses->all)
        PUSH(checker->arena, violations, (*broken)->violation);
    grants_focus(checker->analysis->grants, violations.items, violations.count);
    EACH (broken, accesses->all) {
        Permissions left = (*broken)->violation.permissions & ~(*broken)->reported[SEVERITY_ERROR];
        EACH (assertion, (*broken)->assertions)
            report_unclaimed(checker, rule, *broken, *assertion, &left);
    }
    return NULL;
}
