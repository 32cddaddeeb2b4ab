/* Looks through a checkout for where missing names are declared. */
#pragma once

#include "checkout/source_folders.h"

typedef struct {
    Map places;    /* a Location for each name that was found */
    bool is_whole; /* the search had a checkout to go through, and came to its end */
} Declarations;

/* `top` may be NULL. The search then stays near the folders that were given. */
Declarations declarations_search(const SourceFolders *all, const char *top, const Strings *names);
