/* PCRE2 patterns with a bound on their work. */
#pragma once

#include "base/run.h"

typedef struct Pattern Pattern;
typedef enum { PATTERN_ANYWHERE, PATTERN_WHOLE } PatternScope;

const Pattern *pattern_compile(Run *run, const char *source, PatternScope scope, Location where);

/* Past the limit this sets the run's error and is false from then on. */
bool pattern_matches(Run *run, const Pattern *pattern, const char *subject);
const char *pattern_source(const Pattern *pattern);

/* Why PCRE2 rejects the pattern, or NULL. */
const char *pattern_fault(Arena *arena, const char *source);
/* Matches ^SOURCE$ as libselinux does, and keeps nothing. An invalid pattern matches nothing. */
bool pattern_matches_once(Run *run, Span source, const char *subject, Location where);
/* The same as Python's re.match does it: every branch of a `|` must start where the subject does.
 */
bool pattern_matches_once_from_start(Run *run, Span source, const char *subject, Location where);
