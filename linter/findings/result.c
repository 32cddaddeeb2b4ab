#include "findings/result.h"

#include <inttypes.h>

enum { MOST_FINDINGS_FOR_ONE_CAUSE = 1000 };

static int compare_findings(const void *first, const void *second) {
    const Finding *a = *(Finding *const *)first;
    const Finding *b = *(Finding *const *)second;
    int order = COMPARE(b->severity, a->severity);
    order = order ? order : location_compare(a->where, b->where);
    order = order ? order : COMPARE(a->rule->order, b->rule->order);
    order = order ? order : location_compare(a->assertion, b->assertion);
    const char *const texts[][2] = {{a->domain, b->domain},
                                    {a->type, b->type},
                                    {a->property, b->property},
                                    {a->class_name, b->class_name},
                                    {a->headline, b->headline}};
    for (size_t i = 0; !order && i < COUNT_OF(texts); i++)
        order = strcmp(or_empty(texts[i][0]), or_empty(texts[i][1]));
    return order;
}

/* FNV-1a. Review tools store fingerprints, so this must never change. */
static uint64_t digest(const char *text) {
    uint64_t hash = 0xcbf29ce484222325U;
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * 0x100000001b3U;
    return hash;
}

void result_drop_repeats(Result *result) {
    size_t kept = 0;
    EACH (finding, result->findings)
        if (!(*finding)->is_repeat)
            result->findings.items[kept++] = *finding;
    result->findings.count = kept;
}

const char *finding_sameness(Arena *arena, const Finding *finding) {
    BaselineEntry key = finding_key(arena, finding);
    return format(arena, "%d %s\n%s %s\n%s\n%s\n%s", finding->severity, baseline_key(arena, &key),
                  or_empty(finding->class_name), join(arena, &finding->permissions, " "),
                  location_string(arena, finding->where),
                  location_string(arena, finding->assertion), finding->headline);
}

void result_sort(Arena *arena, Result *result) {
    SORT(result->findings, compare_findings);
    Map occurrences = {0};
    Arena scratch = {0};
    EACH (finding, result->findings) {
        BaselineEntry key = finding_key(&scratch, *finding);
        const char *identity =
            format(arena, "%s\n%s\n%s", baseline_key(&scratch, &key),
                   or_empty((*finding)->class_name), join(&scratch, &key.permissions, " "));
        void **slot = map_slot(arena, &occurrences, identity, strlen(identity));
        size_t *count = *slot = *slot ? *slot : NEW(arena, size_t);
        (*finding)->fingerprint =
            format(arena, "%016" PRIx64, digest(format(&scratch, "%s\n%zu", identity, ++*count)));
        arena_recycle(&scratch);
    }
    arena_free(&scratch);
}

static bool share_cause(const Finding *a, const Finding *b) {
    return a->rule == b->rule && a->severity == b->severity && a->assertion.file &&
           a->rule->kind == RULE_CODED && location_compare(a->where, b->where) == 0 &&
           location_compare(a->assertion, b->assertion) == 0;
}

void result_finish(Result *result) {
    Findings *findings = &result->findings;
    size_t kept = 0;
    size_t run_length = 0;
    EACH (finding, *findings) {
        result->counts[(*finding)->severity]++;
        run_length = kept && share_cause(findings->items[kept - 1], *finding) ? run_length + 1 : 1;
        if (run_length > MOST_FINDINGS_FOR_ONE_CAUSE)
            findings->items[kept - 1]->folded++;
        else
            findings->items[kept++] = *finding;
    }
    findings->count = kept;
}

bool result_has_run(const Result *result, const char *rule_id) {
    EACH (rule, result->rules_run)
        if (equal((*rule)->id, rule_id))
            return true;
    return false;
}

void result_add_stale(Arena *arena, Result *result, const char *rule_id, Finding finding) {
    EACH (rule, result->rules_run) {
        if (!equal((*rule)->id, rule_id))
            continue;
        finding.rule = *rule;
        finding.severity = rule_top_severity(*rule);
        PUSH(arena, result->findings, arena_copy(arena, &finding, sizeof finding));
    }
}
