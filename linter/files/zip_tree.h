/* A zip archive, as a tree. */
#pragma once

#include "files/tree.h"

/* Paths in the zip start with `root`. Entries are unpacked to memory, and only when read. */
Tree *zip_tree(Run *run, const char *path, const char *openable, const char **root);
