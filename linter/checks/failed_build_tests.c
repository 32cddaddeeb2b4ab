#include "checks/failed_build_tests.h"

#include "checks/label_finding.h"
#include "device/build_tests.h"

const char *check_build_test(Checker *checker, const Rule *rule) {
    const BuildTests *tests = checker->device->build_tests;
    if (!tests)
        return checker_needs_sources(checker);
    EACH (skip, tests->not_run)
        if (equal(skip->what, rule->id))
            return checker_nothing_to_check(checker, "not tested by this build", skip->reason);
    EACH (skip, tests->skips)
        if (equal(skip->what, rule->id))
            checker_skip_part(checker, rule, skip->reason);
    EACH (failure, tests->failures) {
        if (!equal(failure->rule_id, rule->id))
            continue;
        Draft draft = {.finding = {.rule = rule,
                                   .cause = failure->cause,
                                   .type = failure->type,
                                   .property = failure->property,
                                   .subject = failure->subject,
                                   .headline = failure->headline,
                                   .detail = failure->detail,
                                   .fix = failure->fix,
                                   .where = failure->where}};
        EACH (place, failure->related)
            finding_relate(checker->arena, &draft.finding, place->message, place->where, false);
        checker_report(checker, &draft);
    }
    return NULL;
}
