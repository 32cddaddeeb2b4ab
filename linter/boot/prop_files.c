#include "boot/prop_files.h"

#include "base/android.h"
#include "base/limits.h"
#include "boot/unread_files.h"

typedef struct {
    const Boot *boot;
    Map seen;
    int imports;
} Loader;

static bool load_props(Loader *loader, const char *path, const char *filter, int depth) {
    const Boot *boot = loader->boot;
    InitFiles *init = &boot->parts->device->init;
    Arena *arena = boot->run->arena;
    const File *file = dump_kind(boot->dump, path) == ENTRY_FOLDER ? NULL : boot_open(boot, path);
    if (!file)
        return false;
    if (map_add(arena, &loader->seen, file->path))
        PUSH(arena, init->prop_files, file);
    init->has_vendor_props |= is_vendor_side(file->partition);
    init->has_system_props |= file->partition == PARTITION_SYSTEM;
    PropLines lines = prop_file_read(arena, file, filter);
    EACH (line, lines) {
        if (!line->is_import)
            PUSH(arena, init->props, *line);
        else if (has_property_reference(line->name))
            init_files_note_unfollowed(arena, init, file, line->name);
        else if (depth >= LIMIT_IMPORT_DEPTH || ++loader->imports > LIMIT_IMPORTS)
            run_set_error(
                boot->run, line->where,
                "imports exceed the limit of %d levels or %d files; does a file import itself?",
                LIMIT_IMPORT_DEPTH, LIMIT_IMPORTS);
        else if (!boot->run->error && !load_props(loader, line->name, line->value, depth + 1))
            boot_note_if_absent(boot, file, line->name);
    }
    return true;
}

static bool load(Loader *loader, const char *path) {
    return load_props(loader, path, NULL, 0);
}

static void load_legacy(Loader *loader, const char *partition) {
    Arena *arena = loader->boot->run->arena;
    load(loader, format(arena, "/%s/default.prop", partition));
    load(loader, format(arena, "/%s/build.prop", partition));
}

/* From Android 12, init takes the older paths only from a partition that is old itself. */
static void load_partition(Loader *loader, const char *partition, int last_legacy_sdk) {
    Arena *arena = loader->boot->run->arena;
    InitFiles *init = &loader->boot->parts->device->init;
    if (load(loader, format(arena, "/%s/etc/build.prop", partition)))
        return;
    size_t first = init->props.count;
    load_legacy(loader, partition);
    const char *name = format(arena, "ro.%s.build.version.sdk", partition);
    for (size_t i = init->props.count; i-- > first;) {
        const PropLine *line = &init->props.items[i];
        if (!equal(line->name, name))
            continue;
        int sdk = 0;
        if (!parse_count(line->value, &sdk) || sdk > last_legacy_sdk)
            PUSH(arena, init->too_new_for_their_path, *line);
        return;
    }
}

static void load_before_12(Loader *loader) {
    const Boot *boot = loader->boot;
    boot->parts->device->init.lacks_prop_default =
        !load(loader, "/system/etc/prop.default") && !load(loader, "/default.prop") &&
        !load(loader, "/root/default.prop") && !load(loader, "/system/../default.prop");
    if (boot->sdk < ANDROID_10) {
        static const char *const order[] = {"/product/build.prop",  "/odm/default.prop",
                                            "/vendor/default.prop", "/system/build.prop",
                                            "/odm/build.prop",      "/vendor/build.prop"};
        for (size_t i = 0; i < COUNT_OF(order); i++)
            load(loader, order[i]);
        return;
    }
    load(loader, "/system/build.prop");
    if (boot->sdk >= ANDROID_11)
        load(loader, "/system_ext/build.prop");
    load_legacy(loader, "vendor");
    if (policy_version_level(boot->parts->stated.vendor_policy) >= ANDROID_10)
        load(loader, "/odm/etc/build.prop");
    else
        load_legacy(loader, "odm");
    load(loader, "/product/build.prop");
}

bool boot_read_props(const Boot *boot) {
    Loader loader = {.boot = boot};
    if (boot->sdk < ANDROID_12) {
        load_before_12(&loader);
        return !boot->run->error;
    }
    load(&loader, "/system/build.prop");
    load_partition(&loader, "system_ext", ANDROID_11);
    if (boot->sdk >= ANDROID_13)
        load(&loader, "/system_dlkm/etc/build.prop");
    load_legacy(&loader, "vendor");
    load(&loader, "/vendor_dlkm/etc/build.prop");
    load(&loader, "/odm_dlkm/etc/build.prop");
    load_partition(&loader, "odm", ANDROID_9);
    load_partition(&loader, "product", ANDROID_11);
    return !boot->run->error;
}
