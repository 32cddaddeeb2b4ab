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

const char *tree_real_path(Tree *tree, const char *path) {
    Arena *arena = tree->run->arena;
    const char *real = path[0] == '/' ? "/" : path_real(arena, ".");
    for (int hops = 0; *(path += strspn(path, "/"));) {
        const char *name = arena_strndup(arena, path, strcspn(path, "/"));
        const char *next = path_normalize(arena, path_join(arena, real, name));
        path += strlen(name);
        if (tree->kind(tree, next) != ENTRY_LINK) {
            real = next;
            continue;
        }
        if (++hops > LIMIT_LINK_HOPS)
            return "/";
        path = format(arena, "%s%s", tree->link_target(tree, next), path);
        real = path[0] == '/' ? "/" : real;
    }
    return real;
}
