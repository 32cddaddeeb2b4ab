#include "boot/label_files.h"

#include "base/android.h"
#include "boot/missing_files.h"

static const char *device_path(Arena *arena, Partition partition, const char *prefix,
                               const char *name) {
    if (!prefix)
        prefix = partition == PARTITION_SYSTEM ? "plat" : PARTITION_NAMES[partition];
    return format(arena, "/%s/etc/selinux/%s_%s", PARTITION_NAMES[partition], prefix, name);
}

static const File *read_file(const Boot *boot, Partition partition, const char *name) {
    Arena *arena = boot->run->arena;
    if ((partition == PARTITION_SYSTEM_EXT && boot->sdk < ANDROID_11) ||
        (partition == PARTITION_PRODUCT && boot->sdk < ANDROID_10))
        return NULL;
    const File *file = dump_read(boot->dump, device_path(arena, partition, NULL, name));
    if (!file && partition == PARTITION_VENDOR && boot->sdk < ANDROID_13)
        file = dump_read(boot->dump, device_path(arena, partition, "nonplat", name));
    return file;
}

/* Every build makes these two, so a dump that lacks one is not whole. */
static void note_if_missing(const Boot *boot, Partition partition, const char *name) {
    Arena *arena = boot->run->arena;
    if (partition == PARTITION_SYSTEM || partition == PARTITION_VENDOR)
        boot_expect_file(boot, device_path(arena, partition, NULL, name));
}

static void add_file(const Boot *boot, ContextsKind kind, const File *file) {
    if (file)
        PUSH(boot->run->arena, boot->parts->device->contexts_files[kind], {.file = file});
}

void boot_read_file_contexts(const Boot *boot) {
    for (Partition partition = 0; partition < PARTITION_COUNT; partition++)
        add_file(boot, FILE_CONTEXTS, read_file(boot, partition, CONTEXTS_NAMES[FILE_CONTEXTS]));
}

bool boot_read_labels(const Boot *boot) {
    for (Partition partition = 0; partition < PARTITION_COUNT; partition++) {
        for (ContextsKind kind = FILE_CONTEXTS; kind < VNDSERVICE_CONTEXTS; kind++) {
            const File *file = read_file(boot, partition, CONTEXTS_NAMES[kind]);
            add_file(boot, kind, file);
            if (!file && (kind == FILE_CONTEXTS || kind == SEAPP_CONTEXTS))
                note_if_missing(boot, partition, CONTEXTS_NAMES[kind]);
        }
        const File *file = read_file(boot, partition, "mac_permissions.xml");
        if (file)
            mac_permissions_read(boot->run->arena, file,
                                 &boot->parts->device->labels.mac_permissions);
    }
    add_file(boot, VNDSERVICE_CONTEXTS,
             dump_read(boot->dump, "/vendor/etc/selinux/vndservice_contexts"));
    return !boot->run->error;
}
