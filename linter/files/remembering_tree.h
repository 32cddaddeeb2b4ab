/* The disk, for a command that writes nothing: each question goes to it once. The runs of one
 * command share the answers, and child processes start with those that are known. */
#pragma once

#include "files/tree.h"

typedef struct {
    Map kinds, lists, files, stamps;
} DiskMemory;

/* What fails is not remembered, so each run gets its own error. */
Tree *remembering_tree(Run *run, DiskMemory *memory);
