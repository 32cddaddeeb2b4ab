#include "files/git_worktree.h"

#include "base/io.h"
#include "base/path.h"

#include <unistd.h>

/* The folder that a one-line file of git's names, or `otherwise`. */
static const char *named_folder(Arena *arena, const char *path, const char *prefix,
                                const char *otherwise) {
    const File *file = is_regular_file(path) ? io_read_file(&(Run){.arena = arena}, path) : NULL;
    if (!file || !starts_with(file->data, prefix))
        return otherwise;
    return path_join(arena, path_folder(arena, path),
                     span_copy(arena, span_trim(span_of(file->data + strlen(prefix)))));
}

/* Read by hand, because in a hook git's variables would answer for our checkout everywhere. */
static const char *shared_git_folder(Arena *arena, const char *top) {
    const char *own = path_join(arena, top, ".git");
    own = named_folder(arena, own, "gitdir:", own);
    return path_real(arena, named_folder(arena, path_join(arena, own, "commondir"), "", own));
}

const char *worktree_top_of(Worktrees *worktrees, const char *path) {
    Arena *arena = worktrees->arena;
    if (path_below(worktrees->top, path))
        return worktrees->top;
    const char *top = map_get(&worktrees->top_by_folder, path);
    if (!top) {
        if (access(path_join(arena, path, ".git"), F_OK) == 0)
            top = equal(shared_git_folder(arena, path), shared_git_folder(arena, worktrees->top))
                      ? path
                      : NULL;
        else if (path[0] == '/' && path[1])
            top = worktree_top_of(worktrees, path_folder(arena, path));
        map_put(arena, &worktrees->top_by_folder, path, top = or_empty(top));
    }
    return *top ? top : NULL;
}
