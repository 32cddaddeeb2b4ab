/* Gives expressions their meaning in one policy, and remembers it.
 *
 * A name means what the compiled policy says. Only for the attributes that compiling dropped is the
 * CIL text asked. A name that neither knows stands for nothing; `resolver_missing` lists those. */
#pragma once

#include "base/run.h"
#include "policy/violations.h"
#include "statements/statements.h"

typedef struct {
    const void *value; /* a Bitset, or a ResolvedAccess */
    TypeId id;         /* of a name, once `is_looked_up` */
    bool is_looked_up, is_in_progress;
} Known;

typedef struct {
    Run *run;
    Arena *arena;
    ExprPool *pool;
    const Policy *policy;
    const Statements *definitions;
    bool only_binary_attributes;
    LIST(Known) known; /* by expression index */
    const Bitset *nothing;
    ViolationSearch *search;
    int depth;
} Resolver;

/* `definitions` may be NULL. */
Resolver *resolver_new(Run *run, ExprPool *pool, const Policy *policy,
                       const Statements *definitions);

/* The same policy with only the attributes that its binary form holds, as CTS sees it. `was_pruned`
 * says that the assertions were left out of the compile. */
Resolver *resolver_for_binary(const Resolver *resolver, bool was_pruned);

ExprPool *resolver_pool(const Resolver *resolver);
TypeId resolver_id(Resolver *resolver, const Expr *name); /* NO_ID if the policy lacks it */
bool resolver_knows(Resolver *resolver, const char *name);
const Bitset *resolver_named(Resolver *resolver, const char *name);
const Bitset *resolver_types(Resolver *resolver, const Expr *expr);
bool resolver_has(Resolver *resolver, const Expr *expr, TypeId type);
bool resolver_touches(Resolver *resolver, const Expr *expr, const Bitset *types);
TypePairs resolver_pairs(Resolver *resolver, const AccessStatement *statement);
bool resolver_covers(Resolver *resolver, const AccessStatement *statement, TypeId source,
                     TypeId target);

/* What is remembered of an expression. Valid until the pool grows. */
Known *known_at(Resolver *resolver, uint32_t index);
