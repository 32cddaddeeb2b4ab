#include "statements/resolver.h"

#include "base/limits.h"
#include "statements/set_evaluation.h"

Resolver *resolver_new(Run *run, ExprPool *pool, const Policy *policy,
                       const Statements *definitions) {
    Resolver *resolver = NEW(run->arena, Resolver);
    *resolver = (Resolver){
        .run = run,
        .arena = run->arena,
        .pool = pool,
        .policy = policy,
        .definitions = definitions,
        .nothing = bitset_new(run->arena, policy->type_count),
        .search = violation_search_new(run->arena, policy),
    };
    return resolver;
}

Resolver *resolver_for_binary(const Resolver *resolver, bool was_pruned) {
    Resolver *narrow = resolver_new(resolver->run, resolver->pool, resolver->policy,
                                    was_pruned ? resolver->definitions : NULL);
    narrow->only_binary_attributes = true;
    return narrow;
}

ExprPool *resolver_pool(const Resolver *resolver) {
    return resolver->pool;
}

Known *known_at(Resolver *resolver, uint32_t index) {
    if (index >= resolver->known.count) {
        size_t count = resolver->pool->count + resolver->pool->count / 8;
        Known *grown = NEW_ARRAY(resolver->arena, Known, count);
        if (resolver->known.items)
            memcpy(grown, resolver->known.items, resolver->known.count * sizeof(Known));
        resolver->known.items = grown;
        resolver->known.count = count;
    }
    return &resolver->known.items[index];
}

TypeId resolver_id(Resolver *resolver, const Expr *name) {
    Known *known = known_at(resolver, name->index);
    if (!known->is_looked_up)
        known->id = policy_find_id(resolver->policy, name->name);
    known->is_looked_up = true;
    return known->id;
}

static const Symbol *definition_of(const Resolver *resolver, const Expr *name) {
    const Symbol *symbol = statements_lookup(resolver->definitions, name);
    /* The compiler keeps an attribute that an assertion names, unless told to expand it. */
    if (symbol && resolver->only_binary_attributes && resolver->depth == 0)
        return symbol->is_asserted && !symbol->is_expanded ? symbol : NULL;
    return symbol;
}

/* A versioned name usually stands for just one other name, and needs no set of its own. */
static const Expr *see_through(Resolver *resolver, const Expr *expr) {
    enum { MOST_HOPS = 8 };
    if (resolver->only_binary_attributes)
        return expr;
    for (int hops = 0;
         hops < MOST_HOPS && expr->kind == EXPR_NAME && resolver_id(resolver, expr) == NO_ID;
         hops++) {
        const Symbol *symbol = definition_of(resolver, expr);
        if (!symbol || symbol->memberships.count != 1 ||
            symbol->memberships.items[0].members->kind != EXPR_NAME)
            break;
        expr = symbol->memberships.items[0].members;
    }
    return expr;
}

static void add_type_name(const Universe *universe, const Expr *name, Bitset *set) {
    Resolver *resolver = universe->owner;
    name = see_through(resolver, name);
    TypeId id = resolver_id(resolver, name);
    if (id != NO_ID)
        policy_add_members(resolver->policy, id, set);
    else if (definition_of(resolver, name))
        bitset_or(set, resolver_types(resolver, name));
}

static Universe type_universe(Resolver *resolver) {
    return (Universe){.arena = resolver->arena,
                      .owner = resolver,
                      .size = resolver->policy->type_count,
                      .add_name = add_type_name};
}

static const Bitset *evaluate_attribute(Resolver *resolver, const Symbol *symbol) {
    Known *known = known_at(resolver, symbol->name->index);
    if (known->is_in_progress || resolver->depth > LIMIT_NESTING) {
        run_set_error(resolver->run, symbol->declared,
                      "attribute '%s' contains itself, or is nested past the limit of %d levels",
                      symbol->name->name, LIMIT_NESTING);
        return resolver->nothing;
    }
    known->is_in_progress = true;
    resolver->depth++;
    Universe universe = type_universe(resolver);
    Bitset *set = bitset_new(resolver->arena, universe.size);
    EACH (membership, symbol->memberships)
        add_expression(&universe, membership->members, set);
    resolver->depth--;
    return set;
}

const Bitset *resolver_types(Resolver *resolver, const Expr *expr) {
    expr = see_through(resolver, expr);
    TypeId id = expr->kind == EXPR_NAME ? resolver_id(resolver, expr) : NO_ID;
    if (id != NO_ID && id >= resolver->policy->type_count)
        return resolver->policy->types[id].members;
    const Symbol *symbol = NULL;
    if (expr->kind == EXPR_NAME && id == NO_ID && !(symbol = definition_of(resolver, expr)))
        return resolver->nothing;
    if (!known_at(resolver, expr->index)->value) {
        Universe universe = type_universe(resolver);
        const Bitset *set =
            symbol ? evaluate_attribute(resolver, symbol) : evaluate_set(&universe, expr);
        known_at(resolver, expr->index)->value = set;
    }
    return known_at(resolver, expr->index)->value;
}

bool resolver_has(Resolver *resolver, const Expr *expr, TypeId type) {
    expr = see_through(resolver, expr);
    if (expr->kind == EXPR_NAME && resolver_id(resolver, expr) != NO_ID)
        return policy_covers(resolver->policy, resolver_id(resolver, expr), type);
    return bitset_has(resolver_types(resolver, expr), type);
}

bool resolver_touches(Resolver *resolver, const Expr *expr, const Bitset *types) {
    expr = see_through(resolver, expr);
    if (expr->kind == EXPR_NAME && resolver_id(resolver, expr) < resolver->policy->type_count)
        return bitset_has(types, resolver_id(resolver, expr));
    return bitset_intersects(resolver_types(resolver, expr), types);
}

const Bitset *resolver_named(Resolver *resolver, const char *name) {
    return resolver_types(resolver, expr_name(resolver->pool, span_of(name)));
}

bool resolver_knows(Resolver *resolver, const char *name) {
    const Expr *expr = expr_name(resolver->pool, span_of(name));
    return resolver_id(resolver, expr) != NO_ID || definition_of(resolver, expr);
}

TypePairs resolver_pairs(Resolver *resolver, const AccessStatement *statement) {
    const Bitset *targets = resolver_types(resolver, statement->target);
    TypePairs pairs = {resolver_types(resolver, statement->source), targets, targets};
    if (expr_has_self(statement->target)) {
        Universe universe = type_universe(resolver);
        universe.self_is_everything = true;
        pairs.self_targets = evaluate_set(&universe, statement->target);
    }
    return pairs;
}

bool resolver_covers(Resolver *resolver, const AccessStatement *statement, TypeId source,
                     TypeId target) {
    if (!resolver_has(resolver, statement->source, source))
        return false;
    if (statement->target->kind == EXPR_SELF)
        return source == target;
    if (source != target || !expr_has_self(statement->target))
        return resolver_has(resolver, statement->target, target);
    return bitset_has(resolver_pairs(resolver, statement).self_targets, target);
}
