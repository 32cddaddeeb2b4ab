/* The classes and permissions through which a policy lets properties be set and read. */
#pragma once

#include "statements/resolver.h"

typedef struct {
    ClassId set_class, read_class;
    Permissions set_permission, read_permissions;
    const Bitset *vendor_init_sets, *vendor_init_reads; /* all types, if it is permissive */
} PropertyAccess;

PropertyAccess property_access_find(const Policy *policy, Resolver *resolver);
