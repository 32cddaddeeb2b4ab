/* A path, with the role or the partition that it was given for. */
#pragma once

#include "base/list.h"

typedef struct {
    const char *name; /* a role or a partition; NULL where it is optional and not given */
    const char *path;
} NamedPath;

typedef LIST(NamedPath) NamedPaths;
