/* Takes accepted findings out of a result: by waiver, by baseline, or as older than the change. */
#include "check/check.h"

static void report_stale(Run *run, const CheckRequest *request, Result *result, const char *rule_id,
                         Finding finding) {
    finding.rule = rules_find(&request->config->rules, rule_id);
    if (!finding.rule || !result_has_run(result, rule_id))
        return;
    finding.severity = rule_top_severity(finding.rule);
    PUSH(run->arena, result->findings, arena_copy(run->arena, &finding, sizeof finding));
}

static bool is_about_upkeep(const Finding *finding) {
    return finding->rule->command == COMMAND_BOTH;
}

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
           property_matches(run, waiver->property, finding);
}

static bool has_expired(const Waiver *waiver, const char *today) {
    return waiver->expires && strcmp(waiver->expires, today) < 0;
}

static void judge_waiver(Run *run, const CheckRequest *request, const char *today,
                         const Waiver *waiver, bool is_used, Result *result) {
    Arena *arena = run->arena;
    const Pattern *const patterns[] = {waiver->domain, waiver->type, waiver->property};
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
        finding.fix = "mend what it covered and delete it, or give it a new date";
        report_stale(run, request, result, "expired-waiver", finding);
    } else if (!is_used && result_has_run(result, waiver->rule->id)) {
        finding.headline = format(arena, "the waiver for %s matches no finding", subject.data);
        finding.fix = "delete it; its patterns must match whole names";
        report_stale(run, request, result, "unused-waiver", finding);
    }
}

bool result_apply_waivers(Run *run, const CheckRequest *request, const char *today,
                          Result *result) {
    const Config *config = request->config;
    bool *is_used = NEW_ARRAY(run->arena, bool, config->waivers.count);
    size_t kept = 0;
    EACH (finding, result->findings) {
        bool is_waived = false;
        EACH (waiver, config->waivers)
            if (!has_expired(waiver, today) && waiver_matches(run, waiver, *finding))
                is_waived = is_used[waiver - config->waivers.items] = true;
        result->waived += is_waived;
        if (!is_waived)
            result->findings.items[kept++] = *finding;
    }
    result->findings.count = kept;
    EACH (waiver, config->waivers)
        judge_waiver(run, request, today, waiver, is_used[waiver - config->waivers.items], result);
    return !run->error;
}

typedef struct {
    Strings permissions;
    bool accepts_any_permission;
    size_t uses_left;
    bool is_used;
} Accepted;

static void accept(Arena *arena, Map *accepted, const BaselineEntry *entry) {
    const char *key = baseline_key(arena, entry);
    void **slot = map_slot(arena, accepted, key, strlen(key));
    Accepted *merged = *slot = *slot ? *slot : NEW(arena, Accepted);
    EACH (permission, entry->permissions)
        if (!strings_contain(&merged->permissions, *permission))
            PUSH(arena, merged->permissions, *permission);
    merged->accepts_any_permission |= !entry->permissions.count;
    merged->uses_left++;
}

static Accepted *find_accepted(Arena *arena, const Map *accepted, const Finding *finding) {
    BaselineEntry key = finding_key(arena, finding);
    Accepted *found = map_get(accepted, baseline_key(arena, &key));
    if (!found && key.fields[KEY_CLASS]) {
        key.fields[KEY_CLASS] = NULL; /* an entry with no class accepts any */
        found = map_get(accepted, baseline_key(arena, &key));
    }
    if (!found)
        return NULL;
    found->is_used = true;
    EACH (permission, key.permissions)
        if (!found->accepts_any_permission && !strings_contain(&found->permissions, *permission))
            return NULL;
    return found;
}

void result_apply_baseline(Run *run, const CheckRequest *request, const Baseline *baseline,
                           Result *result) {
    Arena *arena = run->arena;
    Map accepted = {0};
    EACH (entry, *baseline)
        accept(arena, &accepted, entry);
    size_t kept = 0;
    EACH (finding, result->findings)
        if (!find_accepted(arena, &accepted, *finding))
            result->findings.items[kept++] = *finding;
    result->baselined += result->findings.count - kept;
    result->findings.count = kept;
    EACH (entry, *baseline) {
        const char *rule = entry->fields[KEY_RULE];
        const Accepted *state = map_get(&accepted, baseline_key(arena, entry));
        if (state->is_used ||
            (!result_has_run(result, rule) && rules_find(&request->config->rules, rule)))
            continue;
        Strings words = split(arena, baseline_key(arena, entry), '\n');
        const char *subject = join(arena, &words, " ");
        report_stale(run, request, result, "unused-waiver",
                     (Finding){.headline = format(
                                   arena, "the baseline entry for %s matches no finding", subject),
                               .fix = "delete the line, or write the baseline again",
                               .subject = subject,
                               .where = entry->where});
    }
}

void result_keep_new(Arena *arena, const Result *before, Result *result) {
    Map accepted[SEVERITY_ERROR + 1] = {{0}};
    EACH (finding, before->findings) {
        BaselineEntry key = finding_key(arena, *finding);
        /* A finding that the change makes more severe is new. */
        for (int severity = SEVERITY_NOTE; severity <= (int)(*finding)->severity; severity++)
            accept(arena, &accepted[severity], &key);
    }
    size_t kept = 0;
    EACH (finding, result->findings) {
        Accepted *earlier = find_accepted(arena, &accepted[(*finding)->severity], *finding);
        if (earlier && earlier->uses_left)
            earlier->uses_left--;
        else
            result->findings.items[kept++] = *finding;
    }
    result->inherited += result->findings.count - kept;
    result->findings.count = kept;
}

Baseline result_baseline(Arena *arena, const Rules *rules, const Result *result,
                         const Baseline *earlier) {
    Baseline baseline = {0};
    EACH (finding, result->findings)
        if (!is_about_upkeep(*finding))
            PUSH(arena, baseline, finding_key(arena, *finding));
    EACH (entry, *earlier)
        if (!result_has_run(result, entry->fields[KEY_RULE]) &&
            rules_find(rules, entry->fields[KEY_RULE]))
            PUSH(arena, baseline, *entry);
    return baseline;
}
