#include "findings/waivers.h"

#include "base/pattern_index.h"

static bool field_matches(Run *run, const Pattern *pattern, const char *value) {
    return !pattern || (value && pattern_matches(run, pattern, value));
}

/* Access to a type is access to all its names, so the pattern must cover each of them. */
static bool property_matches(Run *run, const Pattern *pattern, const Finding *finding) {
    if (!pattern || finding->property || !finding->labels.count)
        return field_matches(run, pattern, finding->property);
    EACH (label, finding->labels)
        if (!pattern_matches(run, pattern, (*label)->name))
            return false;
    return true;
}

static bool waiver_matches(Run *run, const Waiver *waiver, const Finding *finding) {
    return waiver->rule == finding->rule && field_matches(run, waiver->domain, finding->domain) &&
           field_matches(run, waiver->type, finding->type) &&
           field_matches(run, waiver->attribute, finding->attribute) &&
           field_matches(run, waiver->entry, finding->entry) &&
           property_matches(run, waiver->property, finding);
}

static bool has_expired(const Waiver *waiver, const char *today) {
    return waiver->expires && strcmp(waiver->expires, today) < 0;
}

static void judge_waiver(Run *run, const char *today, const Waiver *waiver, bool is_used,
                         Result *result) {
    Arena *arena = run->arena;
    const Pattern *const patterns[] = {waiver->domain, waiver->type, waiver->property,
                                       waiver->attribute, waiver->entry};
    Text subject = {.arena = arena};
    text_add(&subject, waiver->rule->id);
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        if (patterns[i])
            text_printf(&subject, " %s", pattern_source(patterns[i]));
    Finding finding = {.where = waiver->where, .subject = subject.data};
    if (has_expired(waiver, today)) {
        finding.headline =
            format(arena, "the waiver for %s expired on %s", subject.data, waiver->expires);
        finding.detail = format(arena, "its reason was: %s", waiver->reason);
        finding.fix = "fix what it covered and delete it, or give it a new date";
        result_add_stale(arena, result, "expired-waiver", finding);
    } else if (!is_used && result_has_run(result, waiver->rule->id)) {
        finding.headline = format(arena, "the waiver for %s matches no finding", subject.data);
        finding.fix = "delete it; its patterns must match whole names";
        result_add_stale(arena, result, "unused-waiver", finding);
    }
}

enum { INDEXED_FIELDS = 5 };

static PatternIndex *index_waivers(Arena *arena, const Waivers *waivers, const char *today) {
    PatternIndex *index = pattern_index_new(arena, INDEXED_FIELDS);
    EACH (waiver, *waivers) {
        const Pattern *const patterns[INDEXED_FIELDS] = {
            waiver->domain, waiver->type, waiver->property, waiver->attribute, waiver->entry};
        if (!has_expired(waiver, today))
            pattern_index_add(index, patterns, (size_t)(waiver - waivers->items));
    }
    return index;
}

static const RowNumbers *likely_waivers(PatternIndex *index, const Finding *finding) {
    const char *property = finding->property || !finding->labels.count
                               ? finding->property
                               : finding->labels.items[0]->name;
    const char *const names[INDEXED_FIELDS] = {finding->domain, finding->type, property,
                                               finding->attribute, finding->entry};
    return pattern_index_candidates(index, names);
}

bool result_apply_waivers(Run *run, const Waivers *waivers, const char *today, Result *result) {
    bool *is_used = NEW_ARRAY(run->arena, bool, waivers->count);
    PatternIndex *index = index_waivers(run->arena, waivers, today);
    size_t kept = 0;
    EACH (finding, result->findings) {
        bool is_waived = false;
        const RowNumbers *rows = likely_waivers(index, *finding);
        EACH (row, *rows)
            if (!(is_waived && is_used[*row]) &&
                waiver_matches(run, &waivers->items[*row], *finding))
                is_waived = is_used[*row] = true;
        if (is_waived && !(*finding)->is_repeat)
            PUSH(run->arena, result->waived, *finding);
        if (!is_waived)
            result->findings.items[kept++] = *finding;
    }
    result->findings.count = kept;
    EACH (waiver, *waivers)
        judge_waiver(run, today, waiver, is_used[waiver - waivers->items], result);
    return !run->error;
}
