#include "base/limits.h"
#include "base/path.h"
#include "input/android.h"
#include "input/boot.h"

typedef struct {
    const Boot *boot;
    Map seen;
    int imports;
} Loader;

static void note_unfollowed(const Boot *boot, const File *file, const char *path) {
    if (is_vendor_side(file->partition))
        PUSH(boot->run->arena, boot->input->unfollowed_imports, path);
}

static bool load_props(Loader *loader, const char *path, const char *filter, int depth) {
    const Boot *boot = loader->boot;
    Input *input = boot->input;
    Arena *arena = boot->run->arena;
    const File *file =
        dump_kind(boot->dump, path) == ENTRY_FOLDER ? NULL : dump_read(boot->dump, path);
    if (!file)
        return false;
    if (map_add(arena, &loader->seen, file->path))
        PUSH(arena, input->prop_files, file);
    input->has_vendor_props |= is_vendor_side(file->partition);
    input->has_system_props |= file->partition == PARTITION_SYSTEM;
    PropLines lines = prop_file_read(arena, file, filter);
    EACH (line, lines) {
        if (!line->is_import)
            PUSH(arena, input->props, *line);
        else if (has_property_reference(line->name))
            note_unfollowed(boot, file, line->name);
        else if (depth >= LIMIT_IMPORT_DEPTH || ++loader->imports > LIMIT_IMPORTS)
            run_set_error(
                boot->run, line->where,
                "imports pass the limit of %d levels or %d files; does a file import itself?",
                LIMIT_IMPORT_DEPTH, LIMIT_IMPORTS);
        else if (!boot->run->error)
            load_props(loader, line->name, line->value, depth + 1);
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

static void load_partition(Loader *loader, const char *partition) {
    if (!load(loader, format(loader->boot->run->arena, "/%s/etc/build.prop", partition)))
        load_legacy(loader, partition);
}

static void load_before_12(Loader *loader) {
    const Boot *boot = loader->boot;
    boot->input->lacks_prop_default =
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
    if (policy_version_level(boot->input->vendor_policy) >= ANDROID_10)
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
    load_partition(&loader, "system_ext");
    if (boot->sdk >= ANDROID_13)
        load(&loader, "/system_dlkm/etc/build.prop");
    load_legacy(&loader, "vendor");
    load(&loader, "/vendor_dlkm/etc/build.prop");
    load(&loader, "/odm_dlkm/etc/build.prop");
    load_partition(&loader, "odm");
    load_partition(&loader, "product");
    return !boot->run->error;
}

static void add_folder(const Boot *boot, const char *folder, const char *prefix, const char *suffix,
                       Strings *pending) {
    Strings names = dump_list(boot->dump, folder);
    EACH (name, names) {
        const char *path = path_join(boot->run->arena, folder, *name);
        if (starts_with(*name, prefix) && ends_with(*name, suffix) &&
            dump_kind(boot->dump, path) != ENTRY_FOLDER)
            PUSH(boot->run->arena, *pending, path);
    }
}

/* init reads the init/ folders whole. The bootloader picks hw/init.${ro.hardware}.rc, so each file
 * of that shape counts; the rest of hw/ counts only where something imports it. */
bool boot_read_scripts(const Boot *boot) {
    Arena *arena = boot->run->arena;
    Strings pending = {0};
    Map seen = {0};
    add_folder(boot, "/vendor/etc/init/hw", "init.", ".rc", &pending);
    add_folder(boot, "/vendor/etc/init", "", "", &pending);
    add_folder(boot, "/odm/etc/init", "", "", &pending);
    for (size_t i = 0; i < pending.count && !boot->run->error; i++) {
        const char *path = path_normalize(arena, path_join(arena, "/", pending.items[i]));
        if (!map_add(arena, &seen, format(arena, "device:%s", path)))
            continue;
        if (dump_kind(boot->dump, path) == ENTRY_FOLDER) {
            add_folder(boot, path, "", "", &pending);
            continue;
        }
        const File *file = dump_read(boot->dump, path);
        if (!file || !map_add(arena, &seen, file->path))
            continue;
        RcFile script = rc_file_read(arena, file);
        if (is_vendor_side(file->partition))
            PUSH(arena, boot->input->scripts, script);
        EACH (import, script.imports) {
            if (has_property_reference(*import))
                note_unfollowed(boot, file, *import);
            else
                PUSH(arena, pending, *import);
        }
    }
    return !boot->run->error;
}
