/* The values of the release flags, from a checkout's build/release. */
#pragma once

#include "checkout/board.h"
#include "files/tree.h"

/* Sets each flag on the board: its declared default, then what the named release and those that it
 * inherits from give it. `release` may be empty. False if the checkout has no such release. */
bool release_config_read(Tree *tree, const char *top, const char *release, Board *board);
