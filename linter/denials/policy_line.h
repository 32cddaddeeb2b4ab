/* A line that advice would put in a policy folder. */
#pragma once

#include "base/list.h"

typedef struct {
    const char *file; /* such as file.te or genfs_contexts */
    const char *text;
    bool is_for_vendor; /* else for a private folder of system_ext or product */
} PolicyLine;

typedef LIST(PolicyLine) PolicyLines;
