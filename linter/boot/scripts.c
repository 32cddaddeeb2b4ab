#include "boot/scripts.h"

#include "base/path.h"
#include "boot/unread_files.h"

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

/* A program gets the label of the file that its links lead to. Many dumps leave bin/ out, so only
 * one that has the folder shows that a program is missing. */
static void find_programs(const Boot *boot, RcFile *script) {
    EACH (service, script->services) {
        const char *bin = service->path ? strstr(service->path, "/bin/") : NULL;
        if (bin && !has_property_reference(service->path) &&
            dump_kind(boot->dump, format(boot->run->arena, "%.*s/bin", (int)(bin - service->path),
                                         service->path)) == ENTRY_FOLDER)
            service->path = dump_real_path(boot->dump, service->path);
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
        const File *file = boot_open(boot, path);
        if (!file || !map_add(arena, &seen, file->path))
            continue;
        RcFile script = rc_file_read(arena, file);
        if (boot->parts->request->needs >= NEEDS_PROCESS_LABELS)
            find_programs(boot, &script);
        if (is_vendor_side(file->partition))
            PUSH(arena, boot->parts->device->init.scripts, script);
        EACH (import, script.imports) {
            if (has_property_reference(*import)) {
                init_files_note_unfollowed(arena, &boot->parts->device->init, file, *import);
                continue;
            }
            boot_note_if_absent(boot, file, *import);
            PUSH(arena, pending, *import);
        }
    }
    return !boot->run->error;
}
