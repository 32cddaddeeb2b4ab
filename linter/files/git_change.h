/* A change in git, as two trees. Nothing in the repository is altered. */
#pragma once

#include "files/tree.h"

typedef struct {
    Tree *after;
    Tree *before;
    Strings changed_paths; /* from the repository's top */
    Strings removed_files; /* absolute */
} GitChange;

/* The index against HEAD, or with `commit`, that commit against its first parent. */
bool git_change_open(Run *run, const char *commit, GitChange *change);
