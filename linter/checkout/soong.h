/* The build's soong.variables, which says where a board's policy folders are. */
#pragma once

#include "checkout/board.h"
#include "files/tree.h"

bool soong_read(Tree *tree, const char *path, Board *board);
