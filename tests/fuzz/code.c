/* Fuzz targets for the code that uses properties. */
#include "fuzz.h"

#include "code/app_manifest.h"
#include "code/shell_script.h"
#include "code/source_calls.h"

FUZZ(source_calls) {
    static const char *const names[] = {"a.cpp", "a.java", "a.kt"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        ModuleSources module = {.arena = run->arena, .flags = split(run->arena, "-DA -DB=0", ' ')};
        PUSH(run->arena, module.files,
             {.file = file_new(run->arena, names[i], file->data, file->size)});
        source_calls(&module);
    }
}

FUZZ(shell_script) {
    shell_script_add(run->arena, file, "a.sh", "/vendor/bin/a.sh", &(Code){0});
}

FUZZ(app_manifest) {
    app_manifest_read(run->arena, file, &(App){0});
}
