/* Gives expressions their meaning in one policy, and remembers it.
 *
 * A name means what the compiled policy says. Only for the attributes that compiling dropped is the
 * CIL text asked. A name that neither knows stands for nothing; `resolver_missing` lists those. */
#pragma once

#include "base/run.h"
#include "policy/violations.h"
#include "statements/statements.h"

typedef struct Resolver Resolver;

typedef struct {
    ClassId class_id;
    Permissions permissions;
} ClassPermissions;

typedef LIST(ClassPermissions) ResolvedAccess;

typedef struct {
    const char *kind; /* "type or attribute", "class" or "permission" */
    const char *name;
    const Bitset *classes; /* in which a permission was sought */
} MissingName;

typedef LIST(MissingName) MissingNames;

/* `definitions` may be NULL. */
Resolver *resolver_new(Run *run, ExprPool *pool, const Policy *policy,
                       const Statements *definitions);

/* The same policy with only the attributes that its binary form holds, as CTS sees it. `was_pruned`
 * says that the assertions were left out of the compile. */
Resolver *resolver_for_binary(const Resolver *resolver, bool was_pruned);

ExprPool *resolver_pool(const Resolver *resolver);
bool resolver_knows(Resolver *resolver, const char *name);
const Bitset *resolver_named(Resolver *resolver, const char *name);
const Bitset *resolver_types(Resolver *resolver, const Expr *expr);
bool resolver_has(Resolver *resolver, const Expr *expr, TypeId type);
bool resolver_touches(Resolver *resolver, const Expr *expr, const Bitset *types);
TypePairs resolver_pairs(Resolver *resolver, const AccessStatement *statement);
const ResolvedAccess *resolver_access(Resolver *resolver, const Access *access);
const Bitset *resolver_values(Resolver *resolver, const Access *access);
Permissions resolver_permissions(Resolver *resolver, const Access *access, ClassId class_id);
bool resolver_covers(Resolver *resolver, const AccessStatement *statement, TypeId source,
                     TypeId target);

/* Appends what the policy allows and the assertion forbids, on `only_targets` if that is not NULL.
 * Fails past the limit on findings. */
bool resolver_violations(Resolver *resolver, const AccessStatement *assertion,
                         const Bitset *only_targets, Violations *found);

void resolver_missing_types(Resolver *resolver, const Expr *expr, MissingNames *missing);
void resolver_missing_access(Resolver *resolver, const Access *access, MissingNames *missing);
MissingNames resolver_missing(Resolver *resolver, const AccessStatement *statement);

/* "; did you mean 'x'?" */
const char *resolver_suggest(Resolver *resolver, MissingName missing);
