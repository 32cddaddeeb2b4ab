/* The files that give labels to names, before they are parsed. */
#pragma once

#include "base/run.h"

typedef enum {
    PROPERTY_CONTEXTS,
    FILE_CONTEXTS,
    SEAPP_CONTEXTS,
    SERVICE_CONTEXTS,
    HWSERVICE_CONTEXTS,
    VNDSERVICE_CONTEXTS,
    CONTEXTS_KIND_COUNT,
} ContextsKind;

/* One partition's file. If we ran m4 to make it, the other two fields lead back to its sources. */
typedef struct {
    const File *file;
    Files originals;
    Files running_on;        /* originals whose last line the build joins to the next file */
    const Map *marked_files; /* by the names in its `#line` marks */
} ContextsFile;

typedef LIST(ContextsFile) ContextsFiles;

/* "property_contexts" and so on, by kind. */
extern const char *const CONTEXTS_NAMES[];

/* Fails on a binary file or on CIL. */
bool contexts_file_check_kind(Run *run, const File *file);
