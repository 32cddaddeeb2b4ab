/* One snapshot of a repository as a tree. Paths that git tracks read as the snapshot has them; the
 * rest, such as the platform's checkout, read from the disk. A path into another
 * worktree of the repository counts as the same path in this one. */
#pragma once

#include "base/digest.h"
#include "files/git_worktree.h"
#include "files/listing.h"
#include "files/remembering_tree.h"

typedef struct {
    Tree tree;
    Tree *disk;
    DiskMemory *memory;
    const char *top;
    Map *own, *other;               /* listings of this snapshot and of the other one */
    Strings unreadable;             /* submodules whose checkout is not this snapshot's */
    Map real_folders, disk_folders; /* where a folder leads in the snapshot, and on the disk */
    Worktrees worktrees;

    /* What the run has asked for: paths from the top, or absolute ones outside the repository. */
    Strings read_in_order;
    Map read, looked_up, listed;
    const Strings *stops_at; /* optional: reading one of these is an error, to end a load early */

    /* What the disk has answered, for all that git does not track. */
    Text disk_answers;
    Files disk_files;
    bool has_unseen_reads; /* a file was opened without us */
} GitTree;

static inline bool is_submodule(const ListedEntry *entry) {
    return entry->kind == ENTRY_FOLDER && entry->object;
}

Tree *git_tree_new(Run *run, const char *top, Map *own, Map *other, DiskMemory *memory);

/* The same snapshot for another run, so that its errors stay apart. */
Tree *git_tree_for(Run *run, const Tree *tree);

/* Where a tracked link leads in the end, from the top; NULL if out of the repository. */
const char *git_tree_target(GitTree *git_tree, const char *key);

/* Whether the two snapshots differ in the file that the path leads to, or in a link to it. */
bool git_tree_has_changed(Tree *tree, const char *path);

/* These take a path from the top. A submodule was read if any file in it was. */
bool git_tree_has_read(const Tree *tree, const char *key);

/* Whether the run could have seen that the change adds or removes this path, or moves this link. */
bool git_tree_has_looked_for(const Tree *tree, const char *key);

bool git_trees_read_the_same(const Tree *first, const Tree *second);

/* Of all that git tracks in the snapshot. */
Digest git_tree_digest(const Tree *tree);

/* Of all that the run has learned from the disk. */
Digest git_tree_disk_digest(const Tree *tree);
