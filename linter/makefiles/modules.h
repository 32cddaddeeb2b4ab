/* The modules of Android.bp and Android.mk files, as far as they install init scripts. Only plain
 * values are understood, and conditions are not. */
#pragma once

#include "makefiles/checkout_top.h"

typedef struct {
    const char *name;
    Partition partition;
    Strings scripts; /* from the top */
    Strings required, defaults;
} Module;

typedef LIST(Module) Modules;

/* `folder` holds the file, and is named from the top. */
Modules modules_of_blueprint(Arena *arena, const char *folder, const File *file);
Modules modules_of_makefile(Arena *arena, const char *folder, const File *file);

/* By name. Only the build files in or above a folder with a script are read. */
Map modules_with_scripts(const Top *top, const Strings *folders);
