/* What the resolver's own files share. */
#pragma once

#include "statements/resolver.h"

typedef struct {
    const void *value; /* a Bitset, or a ResolvedAccess */
    TypeId id;         /* of a name, once `is_looked_up` */
    bool is_looked_up, is_in_progress;
} Known;

struct Resolver {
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
};

/* How one kind of expression is evaluated. */
typedef struct Universe Universe;
struct Universe {
    Resolver *resolver;
    uint32_t size;
    void (*add_name)(const Universe *universe, const Expr *name, Bitset *set);
    ClassId class_id;
    bool self_is_everything;
};

/* Valid until the pool grows. */
Known *known_at(Resolver *resolver, uint32_t index);

Bitset *evaluate_set(const Universe *universe, const Expr *expr);
Bitset *evaluate_classes(Resolver *resolver, const Expr *classes);
Permissions evaluate_permissions(Resolver *resolver, const Expr *permissions, ClassId class_id);
