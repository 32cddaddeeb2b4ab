#include "base/pattern.h"

#include "base/encoding.h"
#include "base/limits.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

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
    *pattern = (Pattern){source, where, code, pcre2_match_data_create(1, NULL),
                         pcre2_match_context_create(NULL)};
    if (!pattern->match || !pattern->limits)
        out_of_memory();
    pcre2_set_heap_limit(pattern->limits, HEAP_LIMIT_KIB);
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
