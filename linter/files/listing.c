#include "files/listing.h"

#include "base/path.h"

ListedEntry *listing_add(Arena *arena, Map *listing, const char *path, EntryKind kind) {
    ListedEntry *added = NULL;
    for (const char *child = NULL;; child = path_base(path), path = path_folder(arena, path)) {
        ListedEntry *entry = map_get(listing, path);
        bool is_known = entry != NULL;
        if (!is_known) {
            entry = NEW(arena, ListedEntry);
            entry->kind = child ? ENTRY_FOLDER : kind;
            map_put(arena, listing, path, entry);
        }
        if (child)
            PUSH(arena, entry->children, child);
        else
            added = entry;
        if (is_known || equal(path, ".") || equal(path, "/"))
            return added;
    }
}

Strings listing_children(const Map *listing, const char *folder) {
    ListedEntry *entry = map_get(listing, folder);
    if (!entry)
        return (Strings){0};
    strings_sort(&entry->children);
    return entry->children;
}
