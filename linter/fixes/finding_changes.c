#include "fixes/finding_changes.h"

#include "findings/accepted.h"
#include "fixes/same_access.h"

static const Map NO_NAMES;

static Finding renamed(const Finding *finding, const Map *new_names) {
    Finding copy = *finding;
    copy.type = name_after(new_names, finding->type);
    copy.domain = name_after(new_names, finding->domain);
    return copy;
}

const char *finding_identity(Arena *arena, const Finding *finding, const Map *new_names) {
    Finding copy = renamed(finding, new_names);
    BaselineEntry key = finding_key(arena, &copy);
    return baseline_key(arena, &key);
}

Findings findings_added(Arena *arena, const Result *before, const Result *after,
                        const Map *new_names) {
    Result earlier = {0};
    Result later = {0};
    for (size_t i = 0; before && i < before->findings.count; i++) {
        Finding copy = renamed(before->findings.items[i], new_names);
        PUSH(arena, earlier.findings, arena_copy(arena, &copy, sizeof copy));
    }
    /* A waiver or a baseline entry falls out of use when a fix cures its finding as well. */
    EACH (finding, after->findings)
        if ((*finding)->severity >= SEVERITY_WARNING && (*finding)->rule->command != COMMAND_BOTH)
            PUSH(arena, later.findings, *finding);
    result_keep_new(arena, &earlier, &later);
    return later.findings;
}

typedef struct {
    size_t before, left;
} Count;

static Count *count_of(Tally *tally, const Finding *finding, const Map *new_names) {
    const char *identity = finding_identity(tally->arena, finding, new_names);
    void **slot = map_slot(tally->arena, &tally->counts, identity, strlen(identity));
    return *slot = *slot ? *slot : NEW(tally->arena, Count);
}

Tally findings_tally(Arena *arena, const Result *before, const Result *after,
                     const Map *new_names) {
    Tally tally = {.arena = arena, .new_names = new_names};
    for (size_t i = 0; before && i < before->findings.count; i++)
        count_of(&tally, before->findings.items[i], new_names)->before++;
    EACH (finding, after->findings)
        count_of(&tally, *finding, &NO_NAMES)->left++;
    return tally;
}

bool tally_take(Tally *tally, const Finding *finding) {
    Count *count = count_of(tally, finding, tally->new_names);
    if (count->left && count->left >= count->before)
        return false;
    count->before -= count->before > 0;
    return true;
}
