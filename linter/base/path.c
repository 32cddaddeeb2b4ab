#include "base/path.h"

#include <limits.h>
#include <sys/stat.h>

const char *path_join(Arena *arena, const char *folder, const char *name) {
    if (!*name)
        return folder;
    if (name[0] == '/' || !*folder || equal(folder, "."))
        return name;
    /* A run joins a hundred thousand paths, and printf is slow. */
    char *joined = arena_alloc(arena, strlen(folder) + strlen(name) + sizeof "/");
    char *end = stpcpy(joined, folder);
    stpcpy(end[-1] == '/' ? end : stpcpy(end, "/"), name);
    return joined;
}

const char *path_base(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_folder(Arena *arena, const char *path) {
    const char *slash = strrchr(path, '/');
    if (!slash)
        return ".";
    return slash == path ? "/" : arena_strndup(arena, path, (size_t)(slash - path));
}

static const char *simplify(Arena *arena, const char *path, bool fold_parents) {
    bool is_absolute = path[0] == '/';
    Strings pieces = split(arena, path, '/');
    Strings kept = {0};
    EACH (piece, pieces) {
        bool goes_up = fold_parents && equal(*piece, "..");
        if (goes_up && kept.count && !equal(kept.items[kept.count - 1], ".."))
            kept.count--;
        else if (!equal(*piece, ".") && !(goes_up && is_absolute))
            PUSH(arena, kept, *piece);
    }
    const char *joined = join(arena, &kept, "/");
    if (is_absolute)
        return format(arena, "/%s", joined);
    return *joined ? joined : ".";
}

const char *path_normalize(Arena *arena, const char *path) {
    return simplify(arena, path, true);
}

const char *path_below(const char *folder, const char *path) {
    if (!starts_with(path, folder))
        return NULL;
    const char *rest = path + strlen(folder);
    if (!*rest || ends_with(folder, "/"))
        return rest;
    return *rest == '/' ? rest + 1 : NULL;
}

const char *path_relative(Arena *arena, const char *folder, const char *path) {
    Text relative = {.arena = arena};
    const char *rest = NULL;
    while (!(rest = path_below(folder, path))) {
        if (folder[0] != '/' || !folder[1])
            return path;
        folder = path_folder(arena, folder);
        text_add(&relative, "../");
    }
    text_add(&relative, rest);
    return path_normalize(arena, text_string(&relative));
}

const char *path_real(Arena *arena, const char *path) {
    char resolved[PATH_MAX];
    const char *missing = "";
    while (!realpath(path, resolved)) {
        if (equal(path, ".") || equal(path, "/"))
            return path_join(arena, path, missing);
        missing = path_join(arena, path_base(path), missing);
        path = path_folder(arena, path);
    }
    return path_normalize(arena, path_join(arena, resolved, missing));
}

const char *path_tidy(Arena *arena, const char *path) {
    const char *folded = simplify(arena, path, true);
    if (!strstr(path, "..") || equal(path_real(arena, folded), path_real(arena, path)))
        return folded;
    return simplify(arena, path, false);
}

const char *path_find_above(Arena *arena, const char *name) {
    const char *absolute = path_real(arena, ".");
    for (const char *folder = ".";; folder = path_join(arena, folder, "..")) {
        struct stat status;
        if (lstat(path_join(arena, folder, name), &status) == 0)
            return folder;
        if (absolute[0] != '/' || !absolute[1])
            return NULL;
        absolute = path_folder(arena, absolute);
    }
}

bool is_regular_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}
