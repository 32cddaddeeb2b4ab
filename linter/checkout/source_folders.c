#include "checkout/source_folders.h"

#include "base/path.h"
#include "files/file_names.h"

const char *const SOURCE_ROLE_NAMES[] = {"platform",
                                         "system-ext-public",
                                         "system-ext-private",
                                         "product-public",
                                         "product-private",
                                         "vendor",
                                         "odm",
                                         NULL};

static const SourceGroup SOURCE_GROUPS[] = {
    {"platform", "flagging", PARTITION_SYSTEM, true},
    {"platform", "public", PARTITION_SYSTEM, true},
    {"platform", "private", PARTITION_SYSTEM, false},
    {"system-ext-public", "", PARTITION_SYSTEM_EXT, true},
    {"system-ext-private", "", PARTITION_SYSTEM_EXT, false},
    {"product-public", "", PARTITION_PRODUCT, true},
    {"product-private", "", PARTITION_PRODUCT, false},
    {"platform", "vendor", PARTITION_VENDOR, false},
    {"vendor", "", PARTITION_VENDOR, false},
    {"odm", "", PARTITION_ODM, false},
};

static void add_folder(SourceFolders *all, const SourceGroup *group, const char *given, Map *seen) {
    Arena *arena = all->tree->run->arena;
    const char *path = path_tidy(arena, path_join(arena, given, group->subfolder));
    if (map_add(arena, seen, path_real(arena, path)))
        PUSH(arena, all->folders, {path, group, all->tree->list(all->tree, path)});
}

SourceFolders source_folders_list(Tree *tree, const NamedPaths *sources) {
    SourceFolders all = {.tree = tree};
    EACH (source, *sources)
        if (equal(source->name, "platform"))
            all.platform = source->path;
    for (size_t i = 0; i < COUNT_OF(SOURCE_GROUPS); i++) {
        const SourceGroup *group = &SOURCE_GROUPS[i];
        Map seen = {0};
        EACH (source, *sources)
            if (equal(source->name, group->role))
                add_folder(&all, group, *group->subfolder ? all.platform : source->path, &seen);
    }
    return all;
}

/* In a partial checkout, a link often leads into a repository that is not there. */
static void explain_broken_link(Tree *tree, const char *path) {
    Run *run = tree->run;
    const char *error = run->error;
    run->error = NULL;
    if (tree->kind(tree, path) == ENTRY_LINK && tree_followed_kind(tree, path) == ENTRY_NONE) {
        const char *target = tree->link_target(tree, path);
        run_set_error(
            run, (Location){0},
            "%s: this is a link to %s, which is not there; is a repository missing from "
            "the checkout?",
            path,
            path_tidy(run->arena, path_join(run->arena, path_folder(run->arena, path), target)));
    }
    run->error = run->error ? run->error : error;
}

void source_folder_read(Tree *tree, const Folder *folder, const char *pattern, Files *files) {
    Arena *arena = tree->run->arena;
    EACH (name, folder->names) {
        if (!file_name_matches(pattern, *name) || tree->run->error)
            continue;
        const char *path = path_join(arena, folder->path, *name);
        File *file = tree->read(tree, path);
        if (!file) {
            explain_broken_link(tree, path);
            return;
        }
        file->partition = folder->group->partition;
        file->is_public = folder->group->is_public;
        file->is_platform = *folder->group->subfolder != '\0';
        PUSH(arena, *files, file);
    }
}

void platform_folder_read(const SourceFolders *all, const char *subfolder, const char *pattern,
                          Files *files) {
    EACH (folder, all->folders)
        if (is_platform_folder(folder, subfolder))
            source_folder_read(all->tree, folder, pattern, files);
}

NamedPaths source_folders_by_role(const SourceFolders *all) {
    Arena *arena = all->tree->run->arena;
    NamedPaths paths = {0};
    PUSH(arena, paths, {"platform", path_tidy(arena, all->platform)});
    EACH (folder, all->folders)
        if (!*folder->group->subfolder)
            PUSH(arena, paths, {folder->group->role, folder->path});
    return paths;
}
