#include "boot/unread_files.h"

#include "base/path.h"
#include "files/file_names.h"

static void note(const Boot *boot, const char *path, const char *reason) {
    Arena *arena = boot->run->arena;
    const char *shown = dump_expected_path(boot->dump, path);
    if (map_add(arena, boot->named_files, shown))
        PUSH(arena, boot->parts->device->unread_files, {shown, reason});
}

const File *boot_open(const Boot *boot, const char *path) {
    if (!dump_is_link_to_file(boot->dump, path))
        return dump_read(boot->dump, path);
    note(boot, path, "a symbolic link, which init does not open");
    return NULL;
}

void boot_note_if_absent(const Boot *boot, const File *importer, const char *path) {
    if (is_vendor_side(importer->partition) &&
        (path_below("/vendor", path) || path_below("/odm", path)) &&
        dump_kind(boot->dump, path) == ENTRY_NONE)
        note(boot, path, "imported, but not there");
}

/* What a build puts in etc/selinux besides the policy and the property labels. */
static bool has_other_use(const char *name) {
    static const char *const patterns[] = {"*_file_contexts",
                                           "*_seapp_contexts",
                                           "*service_contexts",
                                           "*_keystore2_key_contexts",
                                           "*_mac_permissions.xml",
                                           "*.sha256",
                                           "bug_map",
                                           "selinux_denial_metadata",
                                           "userdebug_plat_sepolicy.cil",
                                           "genfs_labels_version.txt",
                                           "mapping"};
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        if (file_name_matches(patterns[i], name))
            return true;
    return starts_with(name, "plat_sepolicy_genfs_");
}

static void note_policy_files(const Boot *boot, const char *partition) {
    Arena *arena = boot->run->arena;
    const char *folder = format(arena, "/%s/etc/selinux", partition);
    Strings names = dump_list(boot->dump, folder);
    EACH (name, names) {
        const char *path = path_join(arena, folder, *name);
        if (!has_other_use(*name) && dump_is_unread(boot->dump, path))
            note(boot, path, "init does not load it");
    }
}

/* `depth` is how many levels of subfolders to search. */
static void note_init_files(const Boot *boot, const char *folder, const char *ending, int depth) {
    Strings names = dump_list(boot->dump, folder);
    EACH (name, names) {
        const char *path = path_join(boot->run->arena, folder, *name);
        if (depth && dump_kind(boot->dump, path) == ENTRY_FOLDER)
            note_init_files(boot, path, ending, depth - 1);
        else if (ends_with(*name, ending) && dump_is_unread(boot->dump, path))
            note(boot, path, "not named by any import that can be followed");
    }
}

void boot_note_unread_files(const Boot *boot) {
    enum { SCRIPT_DEPTH = 2 };
    static const char *const vendor_side[] = {"/vendor", "/odm"};
    Arena *arena = boot->run->arena;
    for (int partition = 0; partition < PARTITION_COUNT; partition++)
        note_policy_files(boot, PARTITION_NAMES[partition]);
    if (boot->parts->request->needs < NEEDS_PROPERTIES)
        return;
    for (size_t i = 0; i < COUNT_OF(vendor_side); i++) {
        note_init_files(boot, vendor_side[i], ".prop", 0);
        note_init_files(boot, path_join(arena, vendor_side[i], "etc"), ".prop", 0);
        note_init_files(boot, path_join(arena, vendor_side[i], "etc/init"), "", SCRIPT_DEPTH);
    }
}
