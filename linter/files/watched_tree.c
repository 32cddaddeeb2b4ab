#include "files/watched_tree.h"

#include "base/path.h"

static Tree *below(Tree *tree) {
    return ((WatchedTree *)tree)->below;
}

static EntryKind watched_kind(Tree *tree, const char *path) {
    return below(tree)->kind(below(tree), path);
}

static const char *watched_link_target(Tree *tree, const char *path) {
    return below(tree)->link_target(below(tree), path);
}

static Strings watched_list(Tree *tree, const char *folder) {
    return below(tree)->list(below(tree), folder);
}

static File *watched_read(Tree *tree, const char *path) {
    Arena *arena = tree->run->arena;
    PUSH(arena, ((WatchedTree *)tree)->read, arena_strdup(arena, path));
    return below(tree)->read(below(tree), path);
}

WatchedTree *watched_tree(Tree *below) {
    WatchedTree *watched = NEW(below->run->arena, WatchedTree);
    watched->tree =
        (Tree){below->run, watched_kind, watched_link_target, watched_list, .read = watched_read};
    watched->below = below;
    return watched;
}

bool watched_tree_has_read(const WatchedTree *watched, const char *real_path) {
    EACH (path, watched->read)
        if (path_below(real_path, path_real(watched->tree.run->arena, *path)))
            return true;
    return false;
}
