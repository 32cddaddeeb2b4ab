/* Changes as a patch that `git apply` takes. */
#pragma once

#include "fixes/edited_files.h"

#include <stdio.h>

/* Paths start at `top`, a real path. */
void unified_diff_write(Arena *arena, const EditedFiles *changes, const char *top, FILE *out);
