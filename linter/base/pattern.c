#include "base/pattern.h"

#include "base/encoding.h"
#include "base/limits.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <stdio.h>

enum { HEAP_LIMIT_KIB = 16384, ORDINARY_STEPS = 2000 };

struct Pattern {
    const char *source;
    Location where;
    pcre2_code *code;
    pcre2_match_data *match;
    pcre2_match_context *limits;
};

static void release(void *object) {
    Pattern *pattern = object;
    pcre2_match_context_free(pattern->limits);
    pcre2_match_data_free(pattern->match);
    pcre2_code_free(pattern->code);
}

static void prepare_matching(Pattern *pattern) {
    pattern->match = pcre2_match_data_create(1, NULL);
    pattern->limits = pcre2_match_context_create(NULL);
    if (!pattern->match || !pattern->limits)
        out_of_memory();
    pcre2_set_heap_limit(pattern->limits, HEAP_LIMIT_KIB);
}

const Pattern *pattern_compile(Run *run, const char *source, PatternScope scope, Location where) {
    int error = 0;
    PCRE2_SIZE offset = 0;
    uint32_t options = scope == PATTERN_WHOLE ? PCRE2_ANCHORED | PCRE2_ENDANCHORED : 0;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)source, PCRE2_ZERO_TERMINATED,
                                     options | PCRE2_NEVER_UTF, &error, &offset, NULL);
    if (!code) {
        PCRE2_UCHAR reason[256];
        pcre2_get_error_message(error, reason, sizeof reason);
        run_set_error(run, where, "bad pattern '%s': %s, at character %zu",
                      excerpt(run->arena, span_of(source)), (const char *)reason, (size_t)offset);
        return NULL;
    }
    Pattern *pattern = NEW(run->arena, Pattern);
    *pattern = (Pattern){.source = source, .where = where, .code = code};
    prepare_matching(pattern);
    arena_on_free(run->arena, release, pattern);
    return pattern;
}

bool pattern_matches(Run *run, const Pattern *pattern, const char *subject) {
    if (run->error)
        return false;
    /* PCRE2 does not say how many steps it took. Retrying with a larger allowance measures it, so
     * that many matches that are each just under the limit cannot add up to a hang. */
    int result = PCRE2_ERROR_MATCHLIMIT;
    for (uint32_t steps = ORDINARY_STEPS; run->pattern_steps <= LIMIT_PATTERN_RUN_STEPS;) {
        pcre2_set_match_limit(pattern->limits, steps);
        result = pcre2_match(pattern->code, (PCRE2_SPTR)subject, PCRE2_ZERO_TERMINATED, 0, 0,
                             pattern->match, pattern->limits);
        if (result != PCRE2_ERROR_MATCHLIMIT || steps == LIMIT_PATTERN_STEPS)
            break;
        steps = steps * 4 < LIMIT_PATTERN_STEPS ? steps * 4 : LIMIT_PATTERN_STEPS;
        run->pattern_steps += steps;
    }
    if (result >= 0 || result == PCRE2_ERROR_NOMATCH)
        return result >= 0;
    return FAIL_AT(run, pattern->where,
                   "pattern '%s' exceeds the limit on regex work at '%s'; remove nested repeats",
                   excerpt(run->arena, span_of(pattern->source)),
                   excerpt(run->arena, span_of(subject)));
}

const char *pattern_source(const Pattern *pattern) {
    return pattern->source;
}

const char *pattern_fault(Arena *arena, const char *source) {
    int error = 0;
    pcre2_code *code = pcre2_compile((PCRE2_SPTR)source, PCRE2_ZERO_TERMINATED, PCRE2_NEVER_UTF,
                                     &error, &(PCRE2_SIZE){0}, NULL);
    if (code) {
        pcre2_code_free(code);
        return NULL;
    }
    PCRE2_UCHAR reason[256];
    pcre2_get_error_message(error, reason, sizeof reason);
    return arena_strdup(arena, (const char *)reason);
}

static bool match_once(Run *run, Span source, uint32_t options, const char *subject,
                       Location where) {
    char *anchored = NULL;
    if (asprintf(&anchored, "^%.*s$", (int)source.length, source.start) < 0)
        out_of_memory();
    /* Compiling is work too, and a long pattern can come back thousands of times. */
    run->pattern_steps += source.length;
    Pattern pattern = {.source = anchored, .where = where};
    pattern.code =
        pcre2_compile((PCRE2_SPTR)anchored, PCRE2_ZERO_TERMINATED,
                      options | PCRE2_NEVER_UTF | PCRE2_DOTALL, &(int){0}, &(PCRE2_SIZE){0}, NULL);
    if (pattern.code)
        prepare_matching(&pattern);
    bool matches = pattern.code && pattern_matches(run, &pattern, subject);
    release(&pattern);
    free(anchored);
    return matches;
}

bool pattern_matches_once(Run *run, Span source, const char *subject, Location where) {
    return match_once(run, source, 0, subject, where);
}

bool pattern_matches_once_from_start(Run *run, Span source, const char *subject, Location where) {
    return match_once(run, source, PCRE2_ANCHORED, subject, where);
}
