#include "report/verdict.h"

Verdict verdict_of(Arena *arena, const Result *result) {
    size_t errors = result->counts[SEVERITY_ERROR];
    size_t warnings = result->counts[SEVERITY_WARNING];
    const char *qualifier = result->baselined.count || result->inherited.count ? "new " : "";
    const char *reach = result->is_of_properties_only ? " Only the property rules ran." : "";
    if (result->is_unfinished)
        return (Verdict){SEVERITY_ERROR, "Not checked",
                         "The policy does not compile, so no rule ran. Fix this and run again."};
    if (result->unchecked_targets)
        return (Verdict){SEVERITY_ERROR,
                         format(arena, "%zu target%s not checked", result->unchecked_targets,
                                plural(result->unchecked_targets)),
                         "Fix the cause and run again. The other targets were checked."};
    if (errors)
        return (Verdict){SEVERITY_ERROR,
                         format(arena, "%zu %serror%s", errors, qualifier, plural(errors)),
                         "A build, a boot or a certification test would refuse this device."};
    if (warnings)
        return (Verdict){
            SEVERITY_WARNING,
            format(arena, "No %serrors, %zu %swarning%s", qualifier, warnings, qualifier,
                   plural(warnings)),
            format(arena, "A warning is a real fault that the build and the test suites accept.%s",
                   reach)};
    return (Verdict){SEVERITY_OFF, format(arena, "No %serrors or warnings", qualifier),
                     format(arena, "%s%s",
                            *qualifier || result->waived.count
                                ? "Accepted and older findings are only counted."
                                : "The rules that ran found no fault.",
                            reach)};
}

static int compare_rows(const void *first, const void *second) {
    const RuleCount *a = first;
    const RuleCount *b = second;
    int order = 0;
    for (int severity = SEVERITY_ERROR; !order && severity > SEVERITY_NOTE; severity--) {
        if (a->counts[severity] && b->counts[severity])
            break;
        order = COMPARE(b->counts[severity], a->counts[severity]);
    }
    return order ? order : COMPARE(a->rule->order, b->rule->order);
}

RuleCounts rule_counts_of(Arena *arena, const Result *result) {
    Map by_id = {0};
    LIST(RuleCount *) found = {0};
    EACH (finding, result->findings) {
        RuleCount *row = map_get(&by_id, (*finding)->rule->id);
        if (!row) {
            map_put(arena, &by_id, (*finding)->rule->id, row = NEW(arena, RuleCount));
            row->rule = (*finding)->rule;
            PUSH(arena, found, row);
        }
        row->counts[(*finding)->severity] += 1 + (*finding)->folded;
    }
    RuleCounts rows = {0};
    EACH (row, found)
        PUSH(arena, rows, **row);
    SORT(rows, compare_rows);
    return rows;
}
