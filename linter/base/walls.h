/* What the kernel enforces on a program that reads other people's files, and on its children. */
#pragma once

#include "base/text.h"

typedef enum { WALL_FILES = 1, WALL_CALLS = 2, WALL_BOTH = 3 } WallSet;

typedef struct {
    WallSet held; /* as far as this kernel can */
    int rules;
} Walls;

/* Each path is a file, or a folder with all below it. A link in its last place is not followed. */
Walls walls_build(Arena *arena, const Strings *readable, const Strings *writable);

/* For the child. False, with errno set, if a wall that should hold does not. */
bool walls_enter(const Walls *walls);
void walls_release(const Walls *walls);

/* What this kernel does not hold, in words; NULL if it holds all. */
const char *walls_lacking(Arena *arena);
