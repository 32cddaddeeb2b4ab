/* The files in compat/VERSION, which say what an older vendor policy's names mean today. */
#pragma once

#include "build_tests/tester.h"

/* A file, and what it takes over from its like of the next version, as the build joins them. */
typedef struct {
    const File *file;             /* NULL if there is none */
    const Statements *statements; /* of the file alone; NULL if there is none or it is no CIL */
    Map declared;                 /* a Symbol for each name */
    Map sets;                     /* Strings: the members of each attribute */
    Map holders;                  /* Strings: the attributes that hold each name */
} MappingFile;

/* `newer` may be NULL. A syntax error is a failure. */
const MappingFile *mapping_file_read(Tester *tester, const char *path, const MappingFile *newer);

/* For "foo_33_0" and "33.0", "foo". NULL if the name does not end so. */
const char *without_version(Arena *arena, const char *name, const char *version);
