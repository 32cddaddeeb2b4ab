#include "boot/shell_scripts.h"

#include "base/path.h"
#include "boot/label_files.h"
#include "code/shell_script.h"

static void add_folder(const Boot *boot, const char *folder, Code *code) {
    Arena *arena = boot->run->arena;
    Strings names = dump_list(boot->dump, folder);
    EACH (name, names) {
        const char *path = path_join(arena, folder, *name);
        if (!ends_with(*name, ".sh") || !equal(or_empty(dump_real_path(boot->dump, path)), path))
            continue;
        const File *file = dump_read(boot->dump, path);
        if (file)
            shell_script_add(arena, file, *name, path, code);
        code->was_searched |= file != NULL;
    }
}

void boot_read_shell_scripts(const Boot *boot) {
    static const char *const folders[] = {"bin", "bin/hw", "etc"};
    Code *code = &boot->parts->device->code;
    for (Partition partition = 0; partition < PARTITION_COUNT; partition++)
        for (size_t i = 0; i < COUNT_OF(folders); i++)
            add_folder(boot,
                       format(boot->run->arena, "/%s/%s", PARTITION_NAMES[partition], folders[i]),
                       code);
    if (boot->parts->request->needs < NEEDS_PROCESS_LABELS && code_has_calls(code, false))
        boot_read_file_contexts(boot);
}
