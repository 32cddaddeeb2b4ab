/* Changes as a patch that `git apply` takes. */
#pragma once

#include "fixes/changes.h"

#include <stdio.h>

/* Paths start at `top`, a real path. */
void unified_diff_write(Arena *arena, const Changes *changes, const char *top, FILE *out);
