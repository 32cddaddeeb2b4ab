/* Which statements depend on something that we could not evaluate. This goes by names alone, and
 * through both branches of a condition, so it may see a dependence where there is none. */
#pragma once

#include "base/map.h"
#include "makefiles/outline.h"

typedef enum {
    GAP_COMMAND,     /* a $(shell) that was not run */
    GAP_ABSENT_FILE, /* as it may be in the real build too */
    GAP_OTHER,
} GapKind;

/* Something that the real build knows, and that was empty here. */
typedef struct {
    const MakeLine *line;
    const char *what;
    GapKind kind;
} Gap;

typedef LIST(Gap) Gaps;

typedef struct {
    const MakeLine *line;
    const Gap *cause;
} GapEffect;

typedef LIST(GapEffect) GapEffects;

GapEffects gap_effects_find(Arena *arena, const Makefiles *makefiles, const Gaps *gaps);

/* The cause, or NULL if the statement is not in doubt. */
const Gap *gap_behind(const GapEffects *doubts, const MakeLine *line);

/* One notice for each gap that may change what we read from the makefiles. */
void gap_effects_add_notices(Arena *arena, const GapEffects *doubts, Strings *notices);
