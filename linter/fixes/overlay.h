/* A tree with changed files laid over it. */
#pragma once

#include "fixes/edited_files.h"

/* What many overlays share: each file and folder of the tree below is read once. */
typedef struct {
    Tree *tree;
    Map files, folders;
} Underlay;

/* Its errors go to `run`, and not to the run of the tree below. */
Tree *overlay_tree(Run *run, Underlay *below, const EditedFiles *changes);
