/* The build's soong.variables, which says where a board's policy folders are. */
#pragma once

#include "input/input.h"

typedef struct {
    NamedPaths sources; /* by role; the platform first */
    Strings defines;
    const char *device_name, *board_api_level;
    int sdk, launch_api;
} SoongVariables;

bool soong_read(Tree *tree, const char *path, SoongVariables *variables);
