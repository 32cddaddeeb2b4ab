/* A device's labels for paths, services and apps. */
#pragma once

#include "device/contexts_files.h"
#include "labels/mac_permissions.h"
#include "labels/seapp_contexts.h"

typedef struct {
    /* For file_contexts and the three kinds of service contexts, in the order of loading. */
    Labels of_kind[CONTEXTS_KIND_COUNT];
    SeappContexts seapp;
    MacPermissions mac_permissions; /* the reader of the input fills this in */
} DeviceLabels;

/* `only_for` is as for `labels_read_paths_for`. */
void device_labels_parse(Arena *arena, const ContextsFiles *files_by_kind, int sdk,
                         const char *only_for, DeviceLabels *labels);
