/* The modules in the device's own folders, and which of them the product installs. */
#pragma once

#include "makefiles/evaluation.h"
#include "makefiles/modules.h"

typedef struct {
    const Top *top;
    Strings names; /* that the product asks for, and those that they require */
    Map modules;   /* by name */
    Strings files; /* all in those folders: named from the top, and sorted */
} Packages;

Packages packages_find(const Evaluation *evaluation);

/* With its defaults applied. NULL if it is not in those folders. */
Module *packages_module(const Packages *packages, const char *name);

/* The files whose names start with `prefix`. */
Strings packages_files_from(const Packages *packages, const char *prefix);

typedef struct {
    const char *source; /* named from the top */
    const char *path;   /* on the device, in its usual spelling */
} CopiedFile;

typedef LIST(CopiedFile) CopiedFiles;

/* Those of PRODUCT_COPY_FILES with that ending on either side. The first for a path wins. */
CopiedFiles copied_files(const Evaluation *evaluation, const char *ending);
