#include "findings/accepted.h"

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

void result_apply_baseline(Arena *arena, const Rules *rules, const Baseline *baseline,
                           Result *result) {
    Map accepted = {0};
    EACH (entry, *baseline)
        accept(arena, &accepted, entry);
    size_t kept = 0;
    EACH (finding, result->findings) {
        if (!find_accepted(arena, &accepted, *finding))
            result->findings.items[kept++] = *finding;
        else if (!(*finding)->is_repeat)
            PUSH(arena, result->baselined, *finding);
    }
    result->findings.count = kept;
    result_drop_repeats(result);
    EACH (entry, *baseline) {
        const char *rule = entry->fields[KEY_RULE];
        const Accepted *state = map_get(&accepted, baseline_key(arena, entry));
        if (state->is_used || (!result_has_run(result, rule) && rules_find(rules, rule)))
            continue;
        Strings words = split(arena, baseline_key(arena, entry), '\n');
        const char *subject = join(arena, &words, " ");
        result_add_stale(
            arena, result, "unused-waiver",
            (Finding){.headline =
                          format(arena, "the baseline entry for %s matches no finding", subject),
                      .fix = "delete the line, or write the baseline again",
                      .subject = subject,
                      .where = entry->where});
    }
}

/* Each finding is its severity, its key's fields and its permissions, and then an empty text. Every
 * text ends with a NUL. */
void result_pack_keys(Arena *arena, const Result *result, Text *packed) {
    EACH (finding, result->findings) {
        BaselineEntry key = finding_key(arena, *finding);
        text_append(packed, (char[]){(char)(*finding)->severity}, 1);
        for (int field = 0; field < KEY_COUNT; field++)
            text_append(packed, or_empty(key.fields[field]),
                        strlen(or_empty(key.fields[field])) + 1);
        EACH (permission, key.permissions)
            text_append(packed, *permission, strlen(*permission) + 1);
        text_append(packed, "", 1);
    }
}

void result_keep_new(Arena *arena, const Result *before, Result *result) {
    Text packed = {.arena = arena};
    result_pack_keys(arena, before, &packed);
    result_drop_packed(arena, (Span){text_string(&packed), packed.length}, result);
}

void result_drop_packed(Arena *arena, Span packed, Result *result) {
    Map accepted[SEVERITY_ERROR + 1] = {{0}};
    for (const char *at = packed.start; at < packed.start + packed.length; at++) {
        int earlier = (unsigned char)*at++;
        BaselineEntry key = {0};
        for (int field = 0; field < KEY_COUNT; field++, at += strlen(at) + 1)
            key.fields[field] = *at ? at : NULL;
        for (; *at; at += strlen(at) + 1)
            PUSH(arena, key.permissions, at);
        /* A finding that the change makes more severe is new. */
        for (int severity = SEVERITY_NOTE; severity <= earlier; severity++)
            accept(arena, &accepted[severity], &key);
    }
    size_t kept = 0;
    EACH (finding, result->findings) {
        Accepted *earlier = find_accepted(arena, &accepted[(*finding)->severity], *finding);
        if (earlier && earlier->uses_left) {
            earlier->uses_left--;
            PUSH(arena, result->inherited, *finding);
        } else {
            result->findings.items[kept++] = *finding;
        }
    }
    result->findings.count = kept;
}

static bool is_about_upkeep(const Finding *finding) {
    return finding->rule->command == COMMAND_BOTH;
}

Baseline result_baseline(Arena *arena, const Rules *rules, const Result *result,
                         const Baseline *earlier) {
    Baseline baseline = {0};
    Map accepted = {0};
    EACH (entry, *earlier)
        accept(arena, &accepted, entry);
    EACH (finding, result->findings)
        if (!is_about_upkeep(*finding) &&
            (!(*finding)->is_repeat || find_accepted(arena, &accepted, *finding)))
            PUSH(arena, baseline, finding_key(arena, *finding));
    EACH (entry, *earlier)
        if (!result_has_run(result, entry->fields[KEY_RULE]) &&
            rules_find(rules, entry->fields[KEY_RULE]))
            PUSH(arena, baseline, *entry);
    return baseline;
}
