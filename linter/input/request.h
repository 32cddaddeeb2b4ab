/* What the user asked for, on the command line or in the configuration. */
#pragma once

#include "boot/dump.h"
#include "checkout/checkout.h"
#include "input/loose.h"
#include "makefiles/makefiles.h"

/* Its product and its variant may each be several, with commas between them; see targets.h. */
typedef struct {
    DeviceRequest device;
    DumpRequest dump;
    CheckoutRequest checkout;
    MakefilesRequest makefiles;
    LooseRequest loose;
    bool has_all_products;
} InputRequest;

/* An input on the command line replaces the configuration's; its settings still hold. */
InputRequest request_merge(Arena *arena, const InputRequest *configured, const InputRequest *typed);

bool request_has_input(const InputRequest *request);
bool request_is_for_sources(const InputRequest *request);
bool request_reads_makefiles(const InputRequest *request);
