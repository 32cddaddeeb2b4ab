/* Policy sources while they are being put together. */
#pragma once

#include "input/m4.h"

typedef struct {
    const char *role, *subfolder;
    Partition partition;
    bool is_public;
} SourceGroup;

enum { GROUP_COUNT = 10 };

/* In the build's order. */
extern const SourceGroup SOURCE_GROUPS[GROUP_COUNT];

typedef struct {
    const char *path;
    size_t group;
    Strings names;
} Folder;

typedef struct {
    Tree *tree;
    Run *run;
    Input *input;
    const char *platform;
    LIST(Folder) folders;
    M4 m4, contexts_m4;
} Assembly;

void assembly_add_folders(Assembly *assembly, const NamedPaths *sources);
bool assembly_check_folders(Assembly *assembly, const InputRequest *request);
