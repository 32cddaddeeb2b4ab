/* The host's own files, as a tree. */
#pragma once

#include "files/tree.h"

Tree *disk_tree(Run *run);
