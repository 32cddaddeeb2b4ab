/* Where a partition lies inside another, links give a file on the device several paths. */
#pragma once

#include "base/text.h"

/* The one that starts at the file's own partition. */
const char *device_path_usual(Arena *arena, const char *path);

/* A second path of the same file, which a label may name instead; or NULL. */
const char *device_path_other(Arena *arena, const char *path);
