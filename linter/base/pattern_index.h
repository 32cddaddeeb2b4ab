/* Finds, among many rows of whole-name patterns, the few that can match a row of names. */
#pragma once

#include "base/pattern.h"

typedef struct PatternIndex PatternIndex;
typedef LIST(size_t) RowNumbers;

PatternIndex *pattern_index_new(Arena *arena, size_t columns);

/* A NULL pattern matches anything. */
void pattern_index_add(PatternIndex *index, const Pattern *const *patterns, size_t row);

/* Every row that matches, and perhaps some that do not. Valid until the next call. */
const RowNumbers *pattern_index_candidates(PatternIndex *index, const char *const *names);
