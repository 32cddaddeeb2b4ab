/* The names that mean nothing in a policy. */
#pragma once

#include "statements/resolver.h"

typedef struct {
    const char *kind; /* "type or attribute", "class" or "permission" */
    const char *name;
    const Bitset *classes; /* in which a permission was sought */
} MissingName;

typedef LIST(MissingName) MissingNames;
void resolver_missing_types(Resolver *resolver, const Expr *expr, MissingNames *missing);
void resolver_missing_access(Resolver *resolver, const Access *access, MissingNames *missing);
MissingNames resolver_missing(Resolver *resolver, const AccessStatement *statement);

/* "; did you mean 'x'?" */
const char *resolver_suggest(Resolver *resolver, MissingName missing);
