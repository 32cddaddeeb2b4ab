/* A platform's assertions as CTS has them: its general_sepolicy.conf, made from the sources. */
#pragma once

#include "checkout/checkout.h"
#include "syntax/assertion_file.h"

/* The device gives the release flags, if it is of sources. */
typedef struct {
    ExprPool *pool;
    const CheckoutRequest *request;
    const Device *device;
} AssertionReader;

/* `folder` is system/sepolicy, or holds it. */
const AssertionFile *platform_assertions_read(const AssertionReader *reader, Tree *tree,
                                              const char *folder);

/* Whether the device's platform has other policy files in the tree before a change. */
bool platform_has_changed(const Device *device, Tree *before);
