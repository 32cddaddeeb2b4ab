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

const SourceGroup SOURCE_GROUPS[GROUP_COUNT] = {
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

void source_folders_add(SourceFolders *all, const NamedPaths *sources) {
    Arena *arena = all->run->arena;
    for (size_t group = 0; group < COUNT_OF(SOURCE_GROUPS); group++) {
        EACH (source, *sources) {
            if (!equal(source->name, SOURCE_GROUPS[group].role) ||
                (equal(source->name, "platform") && source->path != all->platform))
                continue;
            const char *path =
                path_tidy(arena, path_join(arena, source->path, SOURCE_GROUPS[group].subfolder));
            bool is_repeated = false;
            EACH (folder, all->folders)
                is_repeated |= folder->group == group && equal(folder->path, path);
            if (!is_repeated)
                PUSH(arena, all->folders, {path, group, all->tree->list(all->tree, path)});
        }
    }
}

static bool holds_policy(const Strings *names) {
    EACH (name, *names)
        if (is_policy_file_name(*name))
            return true;
    return false;
}

/* Whether it is missing, or has the folders in which its policy may really be. */
static bool looks_misnamed(SourceFolders *all, const Folder *folder) {
    Tree *tree = all->tree;
    EACH (name, folder->names)
        if (tree_followed_kind(tree, path_join(tree->run->arena, folder->path, *name)) ==
            ENTRY_FOLDER)
            return true;
    return tree_followed_kind(tree, folder->path) != ENTRY_FOLDER;
}

/* The build passes over folders that are missing or hold no policy. Doing so quietly would turn a
 * slip in a path into a pass. */
static bool check_role(SourceFolders *all, size_t group, Strings *notices) {
    const char *slip = NULL;
    bool has_policy = false;
    EACH (folder, all->folders) {
        if (folder->group != group)
            continue;
        if (holds_policy(&folder->names)) {
            has_policy = true;
            continue;
        }
        const char *notice = format(
            all->run->arena, "%s holds no policy file (subfolders are not searched)", folder->path);
        PUSH(all->run->arena, *notices, notice);
        /* Boards often list system-side folders that do not exist. */
        if ((folder->names.count || SOURCE_GROUPS[group].partition == PARTITION_VENDOR) &&
            looks_misnamed(all, folder))
            slip = notice;
    }
    return has_policy || !slip || FAIL(all->run, "%s", slip);
}

bool source_folders_check(SourceFolders *all, const NamedPaths *typed, Strings *notices) {
    Run *run = all->run;
    EACH (source, *typed)
        if (tree_followed_kind(all->tree, source->path) != ENTRY_FOLDER)
            return FAIL(run, "%s: no such folder (the %s sources)", source->path, source->name);
    if (!all->platform)
        return FAIL(run, "sources need the platform's too: --source platform=DIR, a checkout of "
                         "system/sepolicy");
    bool has_classes = false;
    EACH (folder, all->folders)
        has_classes |= strings_contain(&folder->names, "security_classes");
    if (!has_classes)
        return FAIL(run,
                    "%s: not a checkout of system/sepolicy: it has no private/security_classes",
                    all->platform);
    for (size_t group = 0; group < COUNT_OF(SOURCE_GROUPS); group++)
        if (!*SOURCE_GROUPS[group].subfolder && !check_role(all, group, notices))
            return false;
    return true;
}

void source_folder_read(SourceFolders *all, const Folder *folder, const char *pattern,
                        Files *files) {
    Arena *arena = all->run->arena;
    EACH (name, folder->names) {
        if (!file_name_matches(pattern, *name) || all->run->error)
            continue;
        File *file = all->tree->read(all->tree, path_join(arena, folder->path, *name));
        if (!file)
            return;
        file->partition = SOURCE_GROUPS[folder->group].partition;
        file->is_public = SOURCE_GROUPS[folder->group].is_public;
        PUSH(arena, *files, file);
    }
}

void source_folders_read(SourceFolders *all, const char *pattern, Files *files) {
    EACH (folder, all->folders)
        source_folder_read(all, folder, pattern, files);
}
