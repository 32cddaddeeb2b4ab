/* The folders of policy sources, and the files in them. */
#pragma once

#include "files/named_path.h"
#include "files/tree.h"

extern const char *const SOURCE_ROLE_NAMES[];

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
    const char *platform;
    LIST(Folder) folders;
} SourceFolders;

void source_folders_add(SourceFolders *all, const NamedPaths *sources);

/* `typed` are the folders that the user named, which must exist. */
bool source_folders_check(SourceFolders *all, const NamedPaths *typed, Strings *notices);

/* These append the files whose names match, from one folder or from each. */
void source_folder_read(SourceFolders *all, const Folder *folder, const char *pattern,
                        Files *files);
void source_folders_read(SourceFolders *all, const char *pattern, Files *files);
