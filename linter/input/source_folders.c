/* Which folders the sources are in. */
#include "base/path.h"
#include "input/assembly.h"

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

void assembly_add_folders(Assembly *assembly, const NamedPaths *sources) {
    Arena *arena = assembly->run->arena;
    for (size_t group = 0; group < COUNT_OF(SOURCE_GROUPS); group++) {
        EACH (source, *sources) {
            if (!equal(source->name, SOURCE_GROUPS[group].role) ||
                (equal(source->name, "platform") && source->path != assembly->platform))
                continue;
            const char *path =
                path_tidy(arena, path_join(arena, source->path, SOURCE_GROUPS[group].subfolder));
            bool is_repeated = false;
            EACH (folder, assembly->folders)
                is_repeated |= folder->group == group && equal(folder->path, path);
            if (!is_repeated)
                PUSH(arena, assembly->folders,
                     {path, group, assembly->tree->list(assembly->tree, path)});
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
static bool looks_misnamed(Assembly *assembly, const Folder *folder) {
    Tree *tree = assembly->tree;
    EACH (name, folder->names)
        if (tree_followed_kind(tree, path_join(tree->run->arena, folder->path, *name)) ==
            ENTRY_FOLDER)
            return true;
    return tree_followed_kind(tree, folder->path) != ENTRY_FOLDER;
}

/* The build passes over folders that are missing or hold no policy. Doing so quietly would turn a
 * slip in a path into a pass. */
static bool check_role(Assembly *assembly, size_t group) {
    const char *slip = NULL;
    bool has_policy = false;
    EACH (folder, assembly->folders) {
        if (folder->group != group)
            continue;
        if (holds_policy(&folder->names)) {
            has_policy = true;
            continue;
        }
        const char *notice =
            format(assembly->run->arena, "%s holds no policy file (subfolders are not searched)",
                   folder->path);
        PUSH(assembly->run->arena, assembly->input->notices, notice);
        /* Boards often list system-side folders that do not exist. */
        if ((folder->names.count || SOURCE_GROUPS[group].partition == PARTITION_VENDOR) &&
            looks_misnamed(assembly, folder))
            slip = notice;
    }
    return has_policy || !slip || FAIL(assembly->run, "%s", slip);
}

bool assembly_check_folders(Assembly *assembly, const InputRequest *request) {
    Run *run = assembly->run;
    EACH (source, request->sources)
        if (tree_followed_kind(assembly->tree, source->path) != ENTRY_FOLDER)
            return FAIL(run, "%s: no such folder (the %s sources)", source->path, source->name);
    if (!assembly->platform)
        return FAIL(run, "sources need the platform's too: --source platform=DIR, a checkout of "
                         "system/sepolicy");
    bool has_classes = false;
    EACH (folder, assembly->folders)
        has_classes |= strings_contain(&folder->names, "security_classes");
    if (!has_classes)
        return FAIL(run,
                    "%s: not a checkout of system/sepolicy: it has no private/security_classes",
                    assembly->platform);
    for (size_t group = 0; group < COUNT_OF(SOURCE_GROUPS); group++)
        if (!*SOURCE_GROUPS[group].subfolder && !check_role(assembly, group))
            return false;
    return true;
}
