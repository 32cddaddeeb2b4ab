/* Files named one by one. */
#pragma once

#include "device/device_parts.h"
#include "files/named_path.h"
#include "files/tree.h"

typedef struct {
    Strings policies;
    NamedPaths contexts, prop_files, rc_files;
} LooseRequest;

bool loose_read_policy(Tree *tree, const LooseRequest *request, DeviceParts *parts);

/* The contexts, .prop files and scripts, which go with any kind of input. */
bool loose_add_files(Tree *tree, const LooseRequest *request, Device *device);
