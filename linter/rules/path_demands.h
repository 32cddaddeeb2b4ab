/* The rows of a `path-labels` or `executables` rule: which places need which attribute. */
#pragma once

#include "yaml/node.h"

typedef struct {
    Strings paths, excepted_paths, file_systems;
    Strings excepted_types;
    const char *attribute;
    bool is_forbidden;
    int min_sdk, max_sdk;   /* 0 when not given */
    const char *vendor_fix; /* for a vendor's label that is in the wrong place, whatever its type */
    Location where;

    int cts_vendor_api; /* CTS tests the vendor side from this level on; 0 if it has no such test */
    int min_vsr_api;    /* below it, only a board that asks for the test gets it */
} PathDemand;

typedef LIST(PathDemand) PathDemands;

PathDemands path_demands_read(Run *run, const Node *record, const char *key, bool is_built_in);

static inline bool path_demand_applies(const PathDemand *demand, int sdk) {
    return sdk >= demand->min_sdk && (!demand->max_sdk || sdk <= demand->max_sdk);
}
