/* What each gap in the evaluation may change, among the things that we read from the makefiles. */
#pragma once

#include "make/state.h"
#include "makefiles/variables.h"

typedef struct {
    const char *gap; /* its place and its words */
    Strings effects;
} GapEffect;

typedef struct {
    Arena *arena;
    Map by_gap;
    LIST(GapEffect *) all;
} GapEffects;

/* `statement` depends on the gap. `assigned` is what it assigns to, if that is a wanted variable.
 */
void gap_effects_add(GapEffects *effects, const Gap *gap, const MakeStatement *statement,
                     const char *assigned);

/* One notice for each gap that has an effect. */
void gap_effects_add_notices(Arena *arena, const GapEffects *effects, Strings *notices);
