/* The findings before and after a fix. `new_names` are those of the types that it renames. */
#pragma once

#include "findings/result.h"

/* What a finding is about: the same before and after a fix that moves its line. */
const char *finding_identity(Arena *arena, const Finding *finding, const Map *new_names);

/* The errors and warnings of `after` that `before`, which may be NULL, lacks. */
Findings findings_added(Arena *arena, const Result *before, const Result *after,
                        const Map *new_names);

/* How many findings of each identity there were, and how many are left. */
typedef struct {
    Arena *arena;
    const Map *new_names;
    Map counts;
} Tally;

Tally findings_tally(Arena *arena, const Result *before, const Result *after, const Map *new_names);

/* Whether one more finding like this earlier one has gone. */
bool tally_take(Tally *tally, const Finding *finding);
