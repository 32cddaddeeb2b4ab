/* Finds and reads the source files of a module. They are only skimmed: a file counts as read, and
 * so a change to it as related, once it is seen to matter. */
#pragma once

#include "code/code.h"
#include "code/constants.h"
#include "makefiles/packages.h"

/* Named from the top, with patterns and filegroups resolved, and without tests. */
Strings module_source_names(const Packages *packages, const Module *module, ModuleKey key);

/* NULL if the file is not there, or cannot be read; `code` then lists it. That is no error. */
const File *source_skim(const Top *top, const char *name, Code *code);
void source_count_as_read(const Top *top, const File *file);

typedef struct {
    ModuleSources sources; /* with the headers that they include from the module's folders */
    PropertyCalls calls;
} ModuleCode;

ModuleCode module_code_read(const Packages *packages, const Module *module, Code *code);
