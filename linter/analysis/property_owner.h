/* Which side a property type belongs to, and who on the other side uses it. */
#pragma once

#include "analysis/analysis.h"

bool is_platform_type(const Analysis *analysis, const char *type);

/* "system", "vendor", or NULL when nothing tells. */
const char *type_owner(Analysis *analysis, const char *type);

/* The domains that the extended core rules would shut out. */
Bitset *vendor_users(Analysis *analysis, TypeId type);

/* The scope that lets the other side keep what it has, and `new_reader`, if any, read. */
const char *narrowest_scope(Analysis *analysis, const char *type, const char *owner,
                            const char *new_reader);
