#include "checks/build_remarks.h"

const char *check_build_remarks(Checker *checker, const Rule *rule) {
    if (!checker->device->build)
        return NULL;
    EACH (remark, checker->device->build->remarks)
        if (equal(remark->rule_id, rule->id))
            checker_report(checker,
                           &(Draft){.finding = {.rule = rule,
                                                .severity = remark->is_refused ? SEVERITY_ERROR
                                                                               : SEVERITY_WARNING,
                                                .headline = remark->headline,
                                                .fix = remark->fix,
                                                .subject = remark->subject,
                                                .where = remark->where}});
    return NULL;
}
