/* A tree that remembers which files were read through it. */
#pragma once

#include "files/tree.h"

typedef struct {
    Tree tree;
    Tree *below;
    Strings read; /* as they were asked for */
} WatchedTree;

WatchedTree *watched_tree(Tree *below);

/* Whether a file that was read is this one, or lies in this folder. The path is real. */
bool watched_tree_has_read(const WatchedTree *watched, const char *real_path);
