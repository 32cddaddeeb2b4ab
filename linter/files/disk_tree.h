/* The host's own files, as a tree. */
#pragma once

#include "files/tree.h"

Tree *disk_tree(Run *run);

/* Adds what changes whenever the file does. That rests on the time of its last change, which nobody
 * can set. False if that was just now, as more changes may come within its second. */
bool disk_stamp_file(int folder, const char *name, Hasher *hasher);
