/* Which Android a checkout of system/sepolicy is, before anything is built from it. */
#pragma once

#include "files/tree.h"

/* The SDK level that the platform's own files show. */
int release_sdk(Tree *tree, const char *platform);
