/* Tells which folders are checkouts of the same repository. */
#pragma once

#include "base/map.h"

typedef struct {
    Arena *arena;
    const char *top; /* of our own checkout */
    Map top_by_folder;
} Worktrees;

/* The top of the checkout that holds the real, absolute path, if that is ours or another worktree
 * of our repository. Else NULL. */
const char *worktree_top_of(Worktrees *worktrees, const char *path);
