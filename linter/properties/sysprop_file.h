/* .sysprop files, which declare properties and their types in protobuf's text format. */
#pragma once

#include "base/file.h"

typedef struct {
    const char *name, *legacy_name; /* the second may be NULL */
    const char *type;               /* as the file spells it, such as Integer */
    const char *value_type;         /* as property_contexts must spell it, such as int */
    bool is_internal;
    Location where;
    const char *module, *api_name;
    const char *api_head,
        *api_text; /* the module's lines, and its own, in the library's API file */
} Sysprop;

typedef LIST(Sysprop) Sysprops;

/* Appends the file's properties. Gives the place and cause of a syntax error, or NULL. */
const char *sysprop_file_read(Arena *arena, const File *file, Sysprops *properties);
