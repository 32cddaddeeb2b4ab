/* The modules of Android.bp and Android.mk files. Only plain values and lists are understood, and
 * conditions are not. */
#pragma once

#include "base/file.h"
#include "base/map.h"

typedef enum {
    MODULE_TYPE, /* as in Android.bp, or the BUILD_ variable that a makefile includes */
    MODULE_BASE_TYPE,
    MODULE_SCRIPTS, /* for init; named from the top */
    MODULE_SOURCES,
    MODULE_CONDITIONAL_SOURCES,
    MODULE_EXCLUDED, /* sources and libraries */
    MODULE_INCLUDE_FOLDERS,
    MODULE_FLAGS,
    MODULE_LIBRARIES,
    MODULE_REQUIRED,
    MODULE_DEFAULTS,
    MODULE_BASE_APP,
    MODULE_OVERRIDES,
    MODULE_APEX_CONTENT,
    MODULE_FILE_NAME,
    MODULE_SUFFIX,
    MODULE_NAMED_BY_SOURCE,
    MODULE_CLASS,
    MODULE_FOLDER,
    MODULE_SUBFOLDER,
    MODULE_ENABLED,
    MODULE_RECOVERY,
    MODULE_CERTIFICATE,
    MODULE_PRIVILEGED,
    MODULE_MANIFEST,
    MODULE_OTHER_MANIFESTS,
    MODULE_PACKAGE,
    MODULE_SDK,
    MODULE_TARGET_SDK,
    MODULE_KEY_COUNT,
} ModuleKey;

typedef struct {
    const char *name;
    const char *folder; /* where its paths start, from the top */
    Partition partition;
    bool has_namesake; /* so we cannot tell which of them the build takes */
    Strings values[MODULE_KEY_COUNT];
} Module;

typedef LIST(Module *) Modules;

/* `folder` holds the file, and is named from the top. */
Modules modules_of_blueprint(Arena *arena, const char *folder, const File *file);

/* The same. `board` has the values of make variables, by name. */
Modules modules_of_makefile(Arena *arena, const char *folder, const File *file, const Map *board);

/* The last value, or "". */
const char *module_value(const Module *module, ModuleKey key);
