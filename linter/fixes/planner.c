#include "fixes/planner.h"

#include "base/path.h"

const File *planner_read(Planner *planner, const char *path) {
    Tree *tree = planner->tree;
    const File *file = tree->kind(tree, path) == ENTRY_NONE ? file_new(planner->arena, path, "", 0)
                                                            : tree->read(tree, path);
    tree->run->error = NULL;
    return file;
}

Location planner_declaration(const Planner *planner, const char *type) {
    const Symbol *symbol = statements_find(planner->analysis->device->policy.statements, type);
    return symbol && symbol->kind == SYMBOL_TYPE ? symbol->declared : (Location){0};
}

bool planner_may_change(const Planner *planner, Fix *fix, const char *path) {
    if (!fix->refusal)
        fix->refusal = repository_refusal(&planner->repository, path);
    return !fix->refusal;
}

size_t shared_length(const char *a, const char *b) {
    size_t length = 0;
    while (a[length] && a[length] == b[length])
        length++;
    return length;
}

const char *planner_nearest_folder(const Planner *planner, const char *role, const char *near) {
    Arena *arena = planner->arena;
    Strings folders = source_build_folders(arena, planner->analysis->device->build, role);
    const char *wanted = path_real(arena, near);
    const char *nearest = NULL;
    size_t longest = 0;
    EACH (folder, folders) {
        size_t shared = shared_length(format(arena, "%s/", path_real(arena, *folder)), wanted);
        if (shared > longest && !repository_refusal(&planner->repository, *folder)) {
            nearest = *folder;
            longest = shared;
        }
    }
    return nearest;
}
