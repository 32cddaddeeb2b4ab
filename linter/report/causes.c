#include "report/causes.h"

static const char *cause_of(Arena *arena, const Finding *finding, Grouping grouping) {
    if (finding->is_version_conflict && grouping.sums_up_version_conflicts)
        return finding->rule->id;
    if (finding->class_name && finding->where.line)
        return format(arena, "%d %s", finding->severity, location_string(arena, finding->where));
    if (finding->class_name && finding->assertion.file)
        return format(arena, "%d assertion %s", finding->severity,
                      location_string(arena, finding->assertion));
    if (finding->class_name || (finding->related.count && !finding->call))
        return finding->fingerprint;
    return format(arena, "%d %s %s %s %s", finding->severity, finding->rule->id,
                  or_empty(finding->detail), or_empty(finding->gate), or_empty(finding->fix));
}

FindingGroups findings_by_cause(Arena *arena, const Findings *findings, Grouping grouping) {
    FindingGroups groups = {0};
    Map by_cause = {0};
    Arena scratch = {0};
    EACH (finding, *findings) {
        arena_recycle(&scratch);
        if ((*finding)->severity == SEVERITY_NOTE && !grouping.has_notes)
            continue;
        const char *cause = cause_of(&scratch, *finding, grouping);
        if ((*finding)->targets.count)
            cause = format(&scratch, "%s %s", cause, join(&scratch, &(*finding)->targets, " "));
        Findings *group = map_get(&by_cause, cause);
        if (!group) {
            map_put(arena, &by_cause, arena_strdup(arena, cause), group = NEW(arena, Findings));
            PUSH(arena, groups, group);
        }
        PUSH(arena, *group, *finding);
    }
    arena_free(&scratch);
    return groups;
}

Findings findings_told_apart(Arena *arena, const Findings *group) {
    Findings distinct = {0};
    Map seen = {0};
    EACH (finding, *group)
        if (!is_one_statement(group) || map_add(arena, &seen, (*finding)->headline))
            PUSH(arena, distinct, *finding);
    return distinct;
}

size_t findings_total(const Findings *group) {
    size_t total = 0;
    EACH (finding, *group)
        total += 1 + (*finding)->folded;
    return total;
}
