/* The results of several targets as one, in which each thing is said once. */
#pragma once

#include "findings/result.h"

typedef struct {
    const char *target;
    const Result *result;
} NamedResult;

typedef LIST(NamedResult) NamedResults;

/* `is_whole`: these are all the targets that the waivers and the baseline serve. Only then can an
 * entry be called unused. */
Result *results_merge(Arena *arena, const NamedResults *results, bool is_whole);
