/* Where files come from: the disk, a zip or a git snapshot, behind one interface. */
#pragma once

#include "base/map.h"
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
};

Tree *disk_tree(Run *run);

/* Paths in the zip start with `root`. Entries are unpacked to memory, and only when read. */
Tree *zip_tree(Run *run, const char *path, const char *openable, const char **root);

/* The kind of what `path` leads to, with links followed as the host would. */
EntryKind tree_followed_kind(Tree *tree, const char *path);

/* The paths of an archive or a snapshot, with the folders that they imply. */
typedef struct {
    EntryKind kind;
    Strings children;
    const char *object; /* git */
    uint64_t index;     /* zip */
    const char *content;
    size_t size;
} ListedEntry;

ListedEntry *listing_add(Arena *arena, Map *listing, const char *path, EntryKind kind);
Strings listing_children(const Map *listing, const char *folder);
