/* A change in git, as two trees. Nothing in the repository is altered. */
#pragma once

#include "files/tree.h"

typedef struct {
    Tree *after;
    Tree *before;
    Strings changed_paths; /* from the repository's top */
    const char *revision;  /* of `after`; NULL for the index */
    bool has_parent, is_empty_range;
} GitChange;

/* The index against HEAD. With `commit`, that commit against its first parent; or for A..B, B
 * against the commit where it left A. */
bool git_change_open(Run *run, const char *commit, GitChange *change);

/* The lines of tracked files that look like an include of m4 or make, or an import of init. */
const char *git_change_include_lines(const GitChange *change);
