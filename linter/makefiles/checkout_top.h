/* The top of a checkout, and its files by the names that makefiles use: relative to the top. */
#pragma once

#include "files/tree.h"

typedef struct {
    Tree *tree;
    const char *path; /* from the working directory */
    const char *real_path;
    const char *real_working_directory;
} Top;

/* $ANDROID_BUILD_TOP, or else the nearest folder upward that holds system/sepolicy. */
bool top_find(Tree *tree, Top *top);

/* The path that opens from the working directory. */
const char *top_path_of(const Top *top, const char *name);

/* The name of a path from the working directory; NULL if it lies outside the checkout. */
const char *top_name_of(const Top *top, const char *path);

/* ENTRY_NONE for a name that leads out of the checkout. */
EntryKind top_kind(const Top *top, const char *name);

/* As make's $(wildcard). */
Strings top_glob(const Top *top, const char *pattern);

/* The files at any depth whose base name matches, as paths below `folder`. Hidden folders are left
 * out, and links to folders are not followed. */
Strings top_find_files(const Top *top, const char *folder, const char *pattern);

/* NULL, with no error, if there is no such file. */
File *top_read(const Top *top, const char *name);

/* Whether this lies in Android itself, where device makers do not work. */
bool is_platform_name(const char *name);
