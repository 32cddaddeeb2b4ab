/* A change in git, as two trees. Paths that git tracks read as the snapshot has them; the rest,
 * such as the platform's checkout, read from the disk. Nothing in the repository is altered. */
#pragma once

#include "input/tree.h"

typedef struct {
    Tree *after;
    Tree *before;
    Strings changed_paths; /* from the repository's top */
    Strings removed_files; /* absolute */
} GitChange;

/* The index against HEAD, or with `commit`, that commit against its first parent. */
bool git_change_open(Run *run, const char *commit, GitChange *change);

/* The same snapshot for another run, so that its errors stay apart. */
Tree *git_tree_for(Run *run, const Tree *tree);
