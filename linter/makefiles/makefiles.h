/* Reads a board from a checkout's makefiles, as Android's build does. */
#pragma once

#include "checkout/checkout.h"
#include "makefiles/loader.h"

typedef struct {
    const char *product; /* a name, or a lunch target */
    Strings product_makefiles, board_makefiles;
} MakefilesRequest;

static inline bool names_makefiles(const MakefilesRequest *request) {
    return request->product || request->product_makefiles.count || request->board_makefiles.count;
}

/* What the other two requests state outranks the makefiles. */
bool makefiles_read(Tree *tree, const MakefilesRequest *request, const CheckoutRequest *checkout,
                    const DeviceRequest *device, Board *board);

/* A partial checkout is the likeliest reason why its policy does not compile, so this adds what is
 * missing to the run's error. */
void makefiles_explain_failure(Run *run, const Board *board);
