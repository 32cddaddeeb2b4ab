/* Path arithmetic; from `path_real` on, the functions look at the disk. */
#pragma once

#include "base/text.h"

/* `name` under `folder`; an absolute name stands alone, and "." adds no prefix. */
const char *path_join(Arena *arena, const char *folder, const char *name);
const char *path_base(const char *path);
const char *path_folder(Arena *arena, const char *path);

/* Drops "." and doubled slashes, and folds "x/..". */
const char *path_normalize(Arena *arena, const char *path);

/* The rest of `path` below `folder` ("" for the folder itself), or NULL if it lies elsewhere. */
const char *path_below(const char *folder, const char *path);

/* `path` as seen from `folder`. Both are absolute. */
const char *path_relative(Arena *arena, const char *folder, const char *path);

/* An absolute path with links resolved as far as the path exists. */
const char *path_real(Arena *arena, const char *path);

/* The shortest spelling that opens the same file: folds ".." unless a link makes that wrong. */
const char *path_tidy(Arena *arena, const char *path);

/* The nearest folder from the working directory up that holds `name`, as "../..", or NULL. */
const char *path_find_above(Arena *arena, const char *name);

bool is_regular_file(const char *path);
