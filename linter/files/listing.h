/* The paths of an archive or a snapshot, with the folders that they imply. */
#pragma once

#include "files/tree.h"

typedef struct {
    EntryKind kind;
    Strings children;
    const char *object; /* git */
    uint64_t index;     /* zip: where its data begins */
    const char *content;
    size_t size;
} ListedEntry;

ListedEntry *listing_add(Arena *arena, Map *listing, const char *path, EntryKind kind);
Strings listing_children(const Map *listing, const char *folder);
