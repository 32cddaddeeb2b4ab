/* One snapshot of a repository as a tree. Paths that git tracks read as the snapshot has them; the
 * rest, such as the platform's checkout, read from the disk. */
#pragma once

#include "files/listing.h"

typedef struct {
    Tree tree;
    Tree *disk;
    const char *top;
    Map *own, *other;   /* listings of this snapshot and of the other one */
    Strings unreadable; /* submodules whose checkout is not this snapshot's */
    Map real_folders;
} GitTree;

static inline bool is_submodule(const ListedEntry *entry) {
    return entry->kind == ENTRY_FOLDER && entry->object;
}

Tree *git_tree_new(Run *run, const char *top, Map *own, Map *other);

/* The same snapshot for another run, so that its errors stay apart. */
Tree *git_tree_for(Run *run, const Tree *tree);

/* Where a tracked link leads in the end, from the top; NULL if out of the repository. */
const char *git_tree_target(GitTree *git_tree, const char *key);
