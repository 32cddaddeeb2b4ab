/* The property names whose label has changed. That moves access with no change to any rule. */
#pragma once

#include "changes/cause.h"

/* Of the domains that both versions have. */
typedef struct {
    Strings gained, lost;
} UserChange;

/* What it means for a name to go from one label to another. */
typedef struct {
    const char *from, *to;
    UserChange readers, writers;
    bool crosses_boundary; /* the name changes its owner, or gains a user on the other side */
} LabelMove;

typedef struct {
    const char *property;
    bool is_exact;
    const LabelMove *move;
    Cause cause;
} LabelChange;

typedef LIST(LabelChange) LabelChanges;

LabelChanges relabellings_find(const Version *new);
