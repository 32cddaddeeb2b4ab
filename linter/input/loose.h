/* Files named one by one. */
#pragma once

#include "device/device_parts.h"
#include "files/tree.h"

typedef struct {
    Strings policies;
    NamedPaths contexts, prop_files, rc_files;
} LooseRequest;

bool loose_read_policy(Tree *tree, const LooseRequest *request, DeviceParts *parts);

/* These files go with any kind of input. */
bool loose_add_contexts(Tree *tree, const LooseRequest *request, Device *device);
bool loose_add_init_files(Tree *tree, const LooseRequest *request, InitFiles *init);
