#include "statements/planned_type.h"

#include "base/limits.h"

typedef struct {
    Resolver *resolver;
    const Strings *attributes;
    Map known; /* by name: `yes`, or anything else for no */
    int depth;
} Search;

static const char yes[] = "yes";

static bool covers(Search *search, const Expr *expr);

/* CIL builds attributes from other attributes. */
static bool name_covers(Search *search, const Expr *name) {
    if (strings_contain(search->attributes, name->name))
        return true;
    const Symbol *symbol = statements_find(search->resolver->definitions, name->name);
    if (!symbol || symbol->kind != SYMBOL_ATTRIBUTE)
        return false;
    if (map_get(&search->known, name->name))
        return map_get(&search->known, name->name) == yes;
    map_put(search->resolver->arena, &search->known, name->name, "no");
    EACH (membership, symbol->memberships) {
        if (covers(search, membership->members)) {
            map_put(search->resolver->arena, &search->known, name->name, yes);
            return true;
        }
    }
    return false;
}

static bool covers(Search *search, const Expr *expr) {
    if (expr->kind == EXPR_ALL)
        return true;
    if (expr->kind == EXPR_SELF || expr->kind == EXPR_RANGE || search->depth > 4 * LIMIT_NESTING)
        return false;
    search->depth++;
    uint32_t hits = expr->kind == EXPR_NAME && name_covers(search, expr);
    for (uint32_t i = 0; expr->kind != EXPR_NAME && i < expr->count; i++)
        hits += covers(search, expr->items[i]);
    search->depth--;
    return expr->kind == EXPR_NOT   ? !hits
           : expr->kind == EXPR_AND ? hits == expr->count
           : expr->kind == EXPR_XOR ? hits % 2
                                    : hits > 0;
}

bool expr_covers_planned(Resolver *resolver, const Expr *expr, const Strings *attributes) {
    return covers(&(Search){.resolver = resolver, .attributes = attributes}, expr);
}
