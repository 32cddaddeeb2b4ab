#include "files/tree.h"

#include "base/limits.h"
#include "base/path.h"

EntryKind tree_followed_kind(Tree *tree, const char *path) {
    Arena *arena = tree->run->arena;
    for (int hops = 0; hops < LIMIT_LINK_HOPS; hops++) {
        EntryKind kind = tree->kind(tree, path);
        if (kind != ENTRY_LINK)
            return kind;
        path = path_join(arena, path_folder(arena, path), tree->link_target(tree, path));
    }
    return ENTRY_NONE;
}
