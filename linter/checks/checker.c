#include "checks/checker.h"

#include "advice/rule_advice.h"
#include "base/limits.h"
#include "findings/severity.h"

const char *checker_nothing_to_check(Checker *checker, const char *brief, const char *reason) {
    checker->skip_brief = brief;
    return reason;
}

const char *checker_needs_sources(Checker *checker) {
    return checker->request->selected.count ? "the build tests only sources" : NULL;
}

void checker_report(Checker *checker, Draft *draft) {
    Finding *finding = &draft->finding;
    draft_judge(checker->analysis, draft);
    if (finding->severity == SEVERITY_OFF || checker->run->error)
        return;
    if (checker->result->findings.count >= LIMIT_FINDINGS) {
        run_set_error(checker->run, finding->where, "more findings than the limit of %d",
                      LIMIT_FINDINGS);
        return;
    }
    draft_advise(checker->analysis, draft);
    Finding *recorded = arena_copy(checker->arena, finding, sizeof *finding);
    if (finding->rule->is_overridden)
        recorded->severity = finding->rule->override;
    PUSH(checker->arena, checker->result->findings, recorded);
}

BrokenAccesses *checker_broken_accesses(Checker *checker) {
    if (!checker->broken_accesses)
        checker->broken_accesses = broken_accesses_find(checker->analysis);
    return checker->broken_accesses;
}
