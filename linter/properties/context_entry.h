/* One line of property_contexts. */
#pragma once

#include "base/file.h"

typedef struct {
    const char *name;
    const char *context;
    const char *type;       /* the context's third field, or all of it if it has none */
    const char *value_type; /* NULL if the line gives none */
    bool is_exact;
    bool is_indented;
    Location where;
} ContextEntry;

typedef LIST(const ContextEntry *) ContextEntries;
