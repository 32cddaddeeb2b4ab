/* Runs the tests that Android's build runs on sources beside compiling them. They read files that
 * are no part of a device, so they run here, and `checks` reports their outcome. */
#pragma once

#include "checkout/checkout.h"

/* For a device that `checkout_read` has read. */
bool build_tests_run(Tree *tree, const CheckoutRequest *request, const Board *board,
                     DeviceParts *parts);
