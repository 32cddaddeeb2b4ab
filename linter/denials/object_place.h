/* Which contexts file labels an object that a log names, and what it says of it now. */
#pragma once

#include "analysis/analysis.h"

typedef struct {
    const char *type, *class_name;
    const char *path, *name; /* each optional; `name` is also a service or a property */
} LoggedObject;

typedef struct {
    ContextsKind kind;
    const char *file_system; /* instead, for genfs_contexts */
    const char *mount;       /* of that file system, or where to search for the name */
    const char *key;         /* the path or name to label; NULL if the log does not tell */
    bool is_guessed;         /* from the last part of the path */
} ObjectPlace;

/* Whether it is the type of everything that has no label of its own. */
bool is_catch_all(const LoggedObject *object);

ObjectPlace object_place(Analysis *analysis, const LoggedObject *object);

/* The type that the device gives to the key, or NULL. `is_exact` tells if a line has just that key,
 * spelt as `spelling`, so that a second one would be a duplicate. */
const char *object_label(Analysis *analysis, const ObjectPlace *place, const char *spelling,
                         bool *is_exact);

/* NULL unless it is safe in a file that m4 reads. A key comes from a log. */
const char *object_plain_key(const char *key);

const char *object_contexts_file(const ObjectPlace *place);
const char *object_label_line(Arena *arena, const ObjectPlace *place, const char *spelling,
                              const char *type);
