/* build.prop and its kind, read as init reads them. */
#pragma once

#include "base/file.h"

/* `name=value`, or `import PATH [FILTER]` with the path as name and the filter as value. */
typedef struct {
    const char *name;
    const char *value;
    bool is_import;
    Location where;
} PropLine;

typedef LIST(PropLine) PropLines;

/* With a filter (a name, or a prefix and `*`), other names and all imports are left out. */
PropLines prop_file_read(Arena *arena, const File *file, const char *filter);
