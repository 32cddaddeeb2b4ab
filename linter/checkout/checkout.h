/* Reads policy sources, as the build finds and builds them. */
#pragma once

#include "checkout/board.h"
#include "checkout/programs.h"
#include "device/device_parts.h"
#include "files/tree.h"

typedef struct {
    NamedPaths sources;
    Strings defines;
    Map define_places;   /* the Location of each define from the configuration */
    const char *variant; /* NULL: not given */
    const char *soong_variables;
    ProgramChoice programs;
    bool has_no_cache;
} CheckoutRequest;

/* What the request names adds to what the board says, or outranks it. The device has its .prop
 * files already. */
bool checkout_read(Tree *tree, const CheckoutRequest *request, const Board *board,
                   DeviceParts *parts);
