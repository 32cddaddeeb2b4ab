/* The folders of policy sources, and the files in them. */
#pragma once

#include "files/named_path.h"
#include "files/tree.h"

extern const char *const SOURCE_ROLE_NAMES[];

/* Folders that the build treats alike. */
typedef struct {
    const char *role, *subfolder;
    Partition partition;
    bool is_public;
} SourceGroup;

typedef struct {
    const char *path;
    const SourceGroup *group;
    Strings names;
} Folder;

typedef struct {
    Tree *tree;
    const char *platform;
    LIST(Folder) folders; /* in the build's order */
} SourceFolders;

/* Of several platforms, the last counts. */
SourceFolders source_folders_list(Tree *tree, const NamedPaths *sources);

static inline bool is_platform_folder(const Folder *folder, const char *subfolder) {
    return equal(folder->group->subfolder, subfolder);
}

/* Appends the folder's files whose names match. */
void source_folder_read(Tree *tree, const Folder *folder, const char *pattern, Files *files);

/* The same for one of the platform's folders, such as "private". */
void platform_folder_read(const SourceFolders *all, const char *subfolder, const char *pattern,
                          Files *files);

/* The platform, and each other folder, by role. */
NamedPaths source_folders_by_role(const SourceFolders *all);
