#include "checkout/label_sources.h"

#include "base/path.h"

enum { MOST_LEVELS_UP = 3, MOST_LEVELS_DOWN = 6, MOST_FOLDERS = 20000 };

typedef struct {
    Tree *tree;
    Arena *arena;
    Device *device;
    Map seen;
} Search;

static const File *read_file(const Search *search, const char *folder, const char *name,
                             Partition partition) {
    const char *path = path_join(search->arena, folder, name);
    File *file = tree_followed_kind(search->tree, path) == ENTRY_FILE
                     ? search->tree->read(search->tree, path)
                     : NULL;
    if (file)
        file->partition = partition;
    return file;
}

static void read_mac_permissions(const Search *search, const char *folder, Partition partition) {
    MacPermissions *permissions = &search->device->labels.mac_permissions;
    const File *signers = read_file(search, folder, "mac_permissions.xml", partition);
    const File *keys = read_file(search, folder, "keys.conf", partition);
    if (signers)
        mac_permissions_read(search->arena, signers, permissions);
    if (keys)
        mac_permissions_read_keys(search->arena, keys, permissions);
    permissions->lacks_keys |= !keys && partition == PARTITION_SYSTEM;
}

static void find_sysprop_files(Search *search, const char *folder, Partition partition, int depth) {
    Tree *tree = search->tree;
    if (search->seen.count >= MOST_FOLDERS || !map_add(search->arena, &search->seen, folder))
        return;
    Strings names = tree->list(tree, folder);
    EACH (name, names) {
        bool is_sysprop = ends_with(*name, ".sysprop");
        /* Names with a dot are nearly all files, and asking for each one's kind takes time. */
        if (**name == '.' ||
            (!is_sysprop && strchr(*name, '.') && !is_digit((*name)[strlen(*name) - 1])))
            continue;
        const char *path = path_join(search->arena, folder, *name);
        EntryKind kind = tree->kind(tree, path);
        File *file = is_sysprop && kind == ENTRY_FILE ? tree->read(tree, path) : NULL;
        if (file) {
            file->partition = partition;
            PUSH(search->arena, search->device->sysprop_files, file);
        }
        if (kind == ENTRY_FOLDER && depth < MOST_LEVELS_DOWN && !equal(*name, "out"))
            find_sysprop_files(search, path, partition, depth + 1);
    }
}

static bool holds(const Search *search, const char *folder, const char *const *names) {
    for (; *names; names++)
        if (search->tree->kind(search->tree, path_join(search->arena, folder, *names)) !=
            ENTRY_NONE)
            return true;
    return false;
}

/* The device tree that a policy folder is part of; never the whole checkout. */
static const char *device_tree_of(const Search *search, const char *folder) {
    static const char *const of_checkout[] = {"system/sepolicy", ".repo", NULL};
    static const char *const of_repository[] = {".git", ".treble-lint.yaml", NULL};
    static const char *const of_device[] = {"Android.bp",           "Android.mk",
                                            "AndroidProducts.mk",   "BoardConfig.mk",
                                            "BoardConfigCommon.mk", NULL};
    const char *top = folder;
    for (int level = 0; level <= MOST_LEVELS_UP && !holds(search, folder, of_checkout); level++) {
        if (holds(search, folder, of_repository))
            return folder;
        top = holds(search, folder, of_device) ? folder : top;
        folder = path_tidy(search->arena, path_join(search->arena, folder, ".."));
    }
    return top;
}

static Partition partition_of(const char *role) {
    if (starts_with(role, "system-ext"))
        return PARTITION_SYSTEM_EXT;
    if (starts_with(role, "product"))
        return PARTITION_PRODUCT;
    return equal(role, "odm") ? PARTITION_ODM : PARTITION_VENDOR;
}

bool label_sources_read(Tree *tree, DeviceNeeds needs, Device *device) {
    Arena *arena = tree->run->arena;
    bool wants_all = needs >= NEEDS_PROCESS_LABELS;
    if (!wants_all && !code_has_calls(&device->code, true))
        return true;
    Search search = {tree, arena, device, {0}};
    EACH (folder, device->build->folders) {
        if (equal(folder->name, "platform")) {
            const char *library = path_tidy(arena, path_join(arena, folder->path, "../libsysprop"));
            read_mac_permissions(&search, path_join(arena, folder->path, "private"),
                                 PARTITION_SYSTEM);
            read_mac_permissions(&search, path_join(arena, folder->path, "vendor"),
                                 PARTITION_VENDOR);
            if (wants_all && tree_followed_kind(tree, library) == ENTRY_FOLDER)
                find_sysprop_files(&search, library, PARTITION_SYSTEM, 0);
        } else if (tree_followed_kind(tree, folder->path) == ENTRY_FOLDER) {
            if (!ends_with(folder->name, "-public"))
                read_mac_permissions(&search, folder->path, partition_of(folder->name));
            if (wants_all)
                find_sysprop_files(&search, device_tree_of(&search, folder->path),
                                   partition_of(folder->name), 0);
        }
    }
    if (search.seen.count >= MOST_FOLDERS)
        PUSH(
            arena, device->skips,
            {".sysprop files", format(arena, "the search stopped after %d folders", MOST_FOLDERS)});
    return !tree->run->error;
}
