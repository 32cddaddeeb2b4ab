/* Where files come from: the disk, a zip or a git snapshot, behind one interface. */
#pragma once

#include "base/digest.h"
#include "base/run.h"

typedef enum { ENTRY_NONE, ENTRY_FILE, ENTRY_FOLDER, ENTRY_LINK } EntryKind;

typedef struct Tree Tree;

/* `kind` does not follow a link in the last place. Trouble sets the run's error. */
struct Tree {
    Run *run;
    EntryKind (*kind)(Tree *tree, const char *path);
    const char *(*link_target)(Tree *tree, const char *path);
    Strings (*list)(Tree *tree, const char *folder); /* sorted names */
    File *(*read)(Tree *tree, const char *path);
    const char *(*openable)(Tree *tree,
                            const char *path); /* optional: a name that opens the file */

    /* Optional: adds what changes whenever a file in the folder does, without reading the files.
     * False if that cannot be told. */
    bool (*stamp)(Tree *tree, const char *folder, Hasher *hasher);

    /* Optional, in a tree that tells which files a run has read: as `read`, but it does not count.
     */
    File *(*skim)(Tree *tree, const char *path);
};

/* The kind of what `path` leads to, with links followed as the host would. */
EntryKind tree_followed_kind(Tree *tree, const char *path);

/* As `path_real`, by the tree's own links. "/" if they lead in a circle. */
const char *tree_real_path(Tree *tree, const char *path);
