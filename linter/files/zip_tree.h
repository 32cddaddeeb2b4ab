/* A zip archive, as a tree. */
#pragma once

#include "files/tree.h"

/* Paths in the zip start with `root`. Entries are unpacked to memory, and only when read. */
Tree *zip_tree(Run *run, const char *path, const char *openable, const char **root);

/* False to hear no more. */
typedef bool ZipTaker(void *context, Span chunk);

/* Unpacks one entry of such a tree piece by piece. The caller bounds the size. */
bool zip_stream(Tree *tree, const char *path, ZipTaker *take, void *context);
