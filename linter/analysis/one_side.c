#include "analysis/one_side.h"

#include "base/limits.h"

typedef struct {
    const Statements *cil;
    const Symbol *type;
    bool is_self;
    int steps_left;
} SystemQuery;

static bool system_has(SystemQuery *query, const Expr *expr, int depth) {
    if (depth > LIMIT_NESTING || query->steps_left-- <= 0)
        return false;
    if (expr->kind == EXPR_NAME) {
        const Symbol *symbol = statements_lookup(query->cil, expr);
        if (!symbol || symbol->kind == SYMBOL_TYPE)
            return symbol == query->type;
        EACH (membership, symbol->memberships)
            if (is_system_policy_file(membership->where.file) &&
                system_has(query, membership->members, depth + 1))
                return true;
        return false;
    }
    uint32_t holding = 0;
    for (uint32_t i = 0; i < expr->count; i++)
        holding += system_has(query, expr->items[i], depth + 1);
    switch (expr->kind) {
    case EXPR_SELF:
        return query->is_self;
    case EXPR_UNION:
        return holding > 0;
    case EXPR_XOR:
        return holding == 1;
    case EXPR_NOT:
        return holding == 0;
    default:
        return holding == expr->count;
    }
}

bool grants_hold_without_vendor(Grants *grants, const AccessStatement *statement,
                                const Violation *violation) {
    enum { MOST_STEPS = 1000000 };
    const DevicePolicy *loaded = grants_policy(grants);
    const TypeId types[] = {violation->source, violation->target};
    const Expr *const sets[] = {statement->source, statement->target};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        SystemQuery query = {
            loaded->definitions,
            statements_find(loaded->definitions, policy_name(loaded->compiled, types[i])),
            violation->source == violation->target, MOST_STEPS};
        if (!query.type || !is_system_policy_file(query.type->declared.file) ||
            !system_has(&query, sets[i], 0))
            return false;
    }
    return true;
}

bool grants_hold_without_system(Grants *grants, const AccessStatement *statement,
                                const Violation *violation) {
    const DevicePolicy *loaded = grants_policy(grants);
    const TypeId types[] = {violation->source, violation->target};
    const Expr *const sets[] = {statement->source, statement->target};
    bool holds = true;
    for (size_t i = 0; holds && i < COUNT_OF(types); i++)
        holds = is_vendor_declared(loaded->statements, policy_name(loaded->compiled, types[i])) ||
                bitset_count(resolver_types(loaded->resolver, sets[i])) == 1;
    return holds;
}
