/* The board's switches, with the user's word above the makefiles'. */
#pragma once

#include "checkout/board.h"
#include "checkout/release.h"

typedef struct {
    Arena *arena;
    const Board *board;
    const Release *release;
    const Strings *defines; /* the user's; one may name a make variable */
    const char *variant;    /* the user's, or NULL */
    int launch_api;         /* 0 if it is not known, or if the product leaves it unset */
} BuildSettings;

/* With a NULL value if it is not set. */
BuildVariable setting_find(const BuildSettings *settings, const char *name);
bool setting_is_true(const BuildSettings *settings, const char *name);

/* "NAME := VALUE (FILE:LINE)" */
const char *setting_describe(const BuildSettings *settings, BuildVariable variable);

/* Whether the build treats the device as launched at this level or later. An unknown level is the
 * strictest, but a whole product that sets none is older than all. */
bool setting_launched_since(const BuildSettings *settings, int level);
