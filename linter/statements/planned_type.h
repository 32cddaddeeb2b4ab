/* A type that advice would declare, so that rules can be tried on it before it exists. */
#pragma once

#include "statements/resolver.h"

typedef struct {
    const char *name;
    Strings attributes;
    TypeId stand_in; /* the type that its objects have now; in a list of grants it means this one */
} PlannedType;

/* Whether the expression would take in a type that has just these attributes. */
bool expr_covers_planned(Resolver *resolver, const Expr *expr, const Strings *attributes);
