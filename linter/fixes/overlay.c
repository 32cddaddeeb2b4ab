#include "fixes/overlay.h"

#include "base/path.h"

typedef struct {
    Tree tree;
    Underlay *below;
    const EditedFiles *changes;
    bool has_new_files;
} Overlay;

static void take_error(Overlay *overlay) {
    Run *below = overlay->below->tree->run;
    if (below->error)
        run_set_error(overlay->tree.run, (Location){0}, "%s", below->error);
    below->error = NULL;
}

static const EditedFile *changed_at(const Overlay *overlay, const char *path) {
    const char *real = overlay->changes->count ? path_real(overlay->tree.run->arena, path) : "";
    EACH (file, *overlay->changes)
        if (equal(file->real_path, real))
            return file;
    return NULL;
}

static EntryKind overlay_kind(Tree *tree, const char *path) {
    Overlay *overlay = (Overlay *)tree;
    EntryKind kind = overlay->below->tree->kind(overlay->below->tree, path);
    take_error(overlay);
    if (kind != ENTRY_NONE || !overlay->has_new_files)
        return kind;
    const char *real = path_real(tree->run->arena, path);
    EACH (file, *overlay->changes) {
        const char *rest = path_below(real, file->real_path);
        if (rest)
            return *rest ? ENTRY_FOLDER : ENTRY_FILE;
    }
    return ENTRY_NONE;
}

static const char *overlay_link_target(Tree *tree, const char *path) {
    Tree *below = ((Overlay *)tree)->below->tree;
    return below->link_target(below, path);
}

static Strings overlay_list(Tree *tree, const char *folder) {
    Overlay *overlay = (Overlay *)tree;
    Underlay *below = overlay->below;
    Arena *arena = tree->run->arena;
    Arena *lasting = below->tree->run->arena;
    Strings *listed = map_get(&below->folders, folder);
    if (!listed) {
        const char *key = arena_strdup(lasting, folder);
        listed = NEW(lasting, Strings);
        *listed = below->tree->list(below->tree, key);
        if (!below->tree->run->error)
            map_put(lasting, &below->folders, key, listed);
        take_error(overlay);
    }
    Strings names = {0};
    strings_extend(arena, &names, listed);
    if (!overlay->has_new_files)
        return names;
    const char *real = path_real(arena, folder);
    EACH (file, *overlay->changes) {
        const char *rest = file->is_new ? or_empty(path_below(real, file->real_path)) : "";
        const char *name = arena_strndup(arena, rest, strcspn(rest, "/"));
        if (*name && !strings_contain(&names, name))
            PUSH(arena, names, name);
    }
    strings_sort(&names);
    return names;
}

static File *overlay_read(Tree *tree, const char *path) {
    Overlay *overlay = (Overlay *)tree;
    Underlay *below = overlay->below;
    const EditedFile *changed = changed_at(overlay, path);
    const File *file = changed ? changed->after : map_get(&below->files, path);
    if (!file) {
        Arena *lasting = below->tree->run->arena;
        const char *key = arena_strdup(lasting, path);
        file = below->tree->read(below->tree, key);
        take_error(overlay);
        if (!file)
            return NULL;
        map_put(lasting, &below->files, key, file);
    }
    File *copy = file_new(tree->run->arena, path, file->data, file->size);
    copy->is_on_disk = file->is_on_disk;
    return copy;
}

static bool overlay_stamp(Tree *tree, const char *folder, Hasher *hasher) {
    Overlay *overlay = (Overlay *)tree;
    Tree *below = overlay->below->tree;
    const char *real = path_real(tree->run->arena, folder);
    EACH (file, *overlay->changes)
        if (path_below(real, file->real_path))
            return false;
    return below->stamp && below->stamp(below, folder, hasher);
}

Tree *overlay_tree(Run *run, Underlay *below, const EditedFiles *changes) {
    Overlay *overlay = NEW(run->arena, Overlay);
    *overlay = (Overlay){.tree = {.run = run,
                                  .kind = overlay_kind,
                                  .link_target = overlay_link_target,
                                  .list = overlay_list,
                                  .read = overlay_read,
                                  .stamp = overlay_stamp},
                         .below = below,
                         .changes = changes};
    EACH (file, *changes)
        overlay->has_new_files |= file->is_new;
    return &overlay->tree;
}
