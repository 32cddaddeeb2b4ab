#include "findings/merging.h"

#include <stddef.h>

enum { MOST_NAMED = 4 };

static const Findings *list_at(const Result *result, size_t offset) {
    return (const Findings *)((const char *)result + offset);
}

typedef struct {
    const char *fix;
    Strings targets;
} Advice;

/* A finding of several targets, whose fix may depend on the target. */
typedef struct {
    Finding finding;
    LIST(Advice) advice; /* none while all targets agree */
} Merged;

static void add_advice(Arena *arena, Merged *merged, const char *fix, const char *target) {
    const char *first = or_empty(merged->finding.fix);
    if (!merged->advice.count && equal(fix, first))
        return;
    if (!merged->advice.count) {
        PUSH(arena, merged->advice, {first, merged->finding.targets});
        COPY_ON_PUSH(merged->advice.items[0].targets);
    }
    size_t i = 0;
    while (i < merged->advice.count && !equal(merged->advice.items[i].fix, fix))
        i++;
    if (i == merged->advice.count)
        PUSH(arena, merged->advice, {.fix = fix});
    PUSH(arena, merged->advice.items[i].targets, target);
}

static const char *fix_for_all(Arena *arena, const Merged *merged) {
    if (!merged->advice.count)
        return merged->finding.fix;
    Text text = {.arena = arena};
    text_add(&text, "the targets need different fixes, and a shared line must suit all");
    EACH (advice, merged->advice)
        text_printf(&text, ". For %s: %s", join_some(arena, &advice->targets, MOST_NAMED),
                    advice->fix);
    return text_string(&text);
}

/* One target can have two findings that look the same, and then both stay. */
static Findings merge_findings(Arena *arena, const NamedResults *results, size_t offset) {
    LIST(Merged *) all = {0};
    Map by_sameness = {0};
    EACH (named, *results) {
        EACH (finding, *list_at(named->result, offset)) {
            const char *key = finding_sameness(arena, *finding);
            Merged *twin = map_get(&by_sameness, key);
            while (twin && strings_contain(&twin->finding.targets, named->target))
                twin = map_get(&by_sameness, key = format(arena, "%s+", key));
            if (!twin) {
                twin = arena_copy(arena, &(Merged){.finding = **finding}, sizeof *twin);
                map_put(arena, &by_sameness, key, twin);
                PUSH(arena, all, twin);
            }
            twin->finding.is_repeat &= (*finding)->is_repeat;
            add_advice(arena, twin, or_empty((*finding)->fix), named->target);
            PUSH(arena, twin->finding.targets, named->target);
        }
    }
    Findings findings = {0};
    EACH (merged, all) {
        (*merged)->finding.fix = fix_for_all(arena, *merged);
        PUSH(arena, findings, &(*merged)->finding);
    }
    return findings;
}

static void drop_used_elsewhere(Findings *findings, size_t target_count, bool is_whole) {
    size_t kept = 0;
    EACH (finding, *findings)
        if (!equal((*finding)->rule->id, "unused-waiver") ||
            (is_whole && (*finding)->targets.count == target_count))
            findings->items[kept++] = *finding;
    findings->count = kept;
}

/* A notice, or a skip. */
typedef struct {
    const char *what, *words;
    Strings targets;
    bool is_new;
} Remark;

typedef struct {
    Arena *arena;
    LIST(Remark *) list;
    Map by_key;
} Remarks;

static void add_remark(Remarks *remarks, const NamedResult *named, const char *key, Remark said) {
    Remark *remark = map_get(&remarks->by_key, key);
    if (!remark) {
        map_put(remarks->arena, &remarks->by_key, key,
                remark = arena_copy(remarks->arena, &said, sizeof said));
        PUSH(remarks->arena, remarks->list, remark);
    }
    remark->is_new |= !map_get(&named->result->old_words, key);
    if (!strings_contain(&remark->targets, named->target))
        PUSH(remarks->arena, remark->targets, named->target);
}

static void merge_remarks(Arena *arena, const NamedResults *results, size_t finished,
                          Result *merged) {
    Remarks remarks = {.arena = arena};
    EACH (named, *results) {
        EACH (notice, named->result->notices)
            add_remark(&remarks, named, *notice, (Remark){.words = *notice});
        EACH (skip, named->result->skips) {
            add_remark(&remarks, named, skip_words(arena, skip),
                       (Remark){.what = skip->what, .words = skip->reason});
            if (map_get(&named->result->skip_briefs, skip->what))
                map_put(arena, &merged->skip_briefs, skip->what,
                        map_get(&named->result->skip_briefs, skip->what));
        }
    }
    EACH (remark, remarks.list) {
        Skip said = {(*remark)->what, (*remark)->words};
        if ((*remark)->targets.count < finished)
            said.reason = format(arena, "%s (for %s)", said.reason,
                                 join_some(arena, &(*remark)->targets, MOST_NAMED));
        const char *key = said.what ? skip_words(arena, &said) : said.reason;
        if (said.what)
            PUSH(arena, merged->skips, said);
        else
            PUSH(arena, merged->notices, said.reason);
        if (!(*remark)->is_new)
            map_put(arena, &merged->old_words, key, key);
    }
}

Result *results_merge(Arena *arena, const NamedResults *results, bool is_whole) {
    Result *merged = NEW(arena, Result);
    merged->findings = merge_findings(arena, results, offsetof(Result, findings));
    merged->waived = merge_findings(arena, results, offsetof(Result, waived));
    merged->baselined = merge_findings(arena, results, offsetof(Result, baselined));
    merged->inherited = merge_findings(arena, results, offsetof(Result, inherited));
    drop_used_elsewhere(&merged->findings, results->count, is_whole);
    drop_used_elsewhere(&merged->inherited, results->count, is_whole);
    size_t finished = 0;
    EACH (named, *results) {
        const Result *result = named->result;
        EACH (rule, result->rules_run)
            if (!result_has_run(merged, (*rule)->id))
                PUSH(arena, merged->rules_run, *rule);
        EACH (detail, result->details)
            PUSH(arena, merged->details, format(arena, "%s (for %s)", *detail, named->target));
        if (result->is_unfinished || finished++)
            continue;
        merged->assertions_checked = result->assertions_checked;
        merged->assertion_files = result->assertion_files;
        merged->is_of_properties_only = result->is_of_properties_only;
    }
    merge_remarks(arena, results, finished, merged);
    return merged;
}
