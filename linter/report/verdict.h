/* A result at a glance, for the top of a page or a comment. */
#pragma once

#include "findings/result.h"

/* It does not depend on --fail-on, which is often `never` where a report is made for reading. */
typedef struct {
    Severity severity; /* off without errors and warnings */
    const char *title, *meaning;
} Verdict;

Verdict verdict_of(Arena *arena, const Result *result);

typedef struct {
    const Rule *rule;
    size_t counts[SEVERITY_ERROR + 1];
} RuleCount;

typedef LIST(RuleCount) RuleCounts;

/* The rules that have findings, the most severe first. */
RuleCounts rule_counts_of(Arena *arena, const Result *result);
