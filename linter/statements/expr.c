#include "statements/expr.h"

static Expr *expr_new(ExprPool *pool, ExprKind kind) {
    Expr *expr = NEW(pool->arena, Expr);
    expr->kind = kind;
    expr->index = pool->count++;
    return expr;
}

const Expr *expr_name(ExprPool *pool, Span name) {
    Expr *expr = map_find(&pool->names, name.start, name.length);
    if (!expr) {
        expr = expr_new(pool, EXPR_NAME);
        expr->name = span_copy(pool->arena, name);
        *map_slot(pool->arena, &pool->names, expr->name, name.length) = expr;
    }
    return expr;
}

const Expr *expr_find_name(const ExprPool *pool, const char *name) {
    return map_get(&pool->names, name);
}

const Expr *expr_leaf(ExprPool *pool, ExprKind kind) {
    return expr_new(pool, kind);
}

const Expr *expr_range(ExprPool *pool, uint16_t low, uint16_t high) {
    Expr *expr = expr_new(pool, EXPR_RANGE);
    expr->low = low;
    expr->high = high;
    return expr;
}

const Expr *expr_pop(ExprPool *pool, ExprKind kind, size_t depth) {
    size_t count = pool->stack.count - depth;
    pool->stack.count = depth;
    if (kind == EXPR_UNION && count == 1)
        return pool->stack.items[depth];
    Expr *expr = expr_new(pool, kind);
    expr->count = (uint32_t)count;
    if (count)
        expr->items =
            arena_copy(pool->arena, &pool->stack.items[depth], count * sizeof(const Expr *));
    return expr;
}

const Expr *expr_not(ExprPool *pool, const Expr *operand) {
    PUSH(pool->arena, pool->stack, operand);
    return expr_pop(pool, EXPR_NOT, pool->stack.count - 1);
}

const Expr *expr_without(ExprPool *pool, const Expr *set, const Expr *excluded) {
    PUSH(pool->arena, pool->stack, set);
    PUSH(pool->arena, pool->stack, expr_not(pool, excluded));
    return expr_pop(pool, EXPR_AND, pool->stack.count - 2);
}

void expr_collect_names(Arena *arena, const Expr *expr, Exprs *names) {
    if (expr->kind == EXPR_NAME)
        PUSH(arena, *names, expr);
    for (uint32_t i = 0; i < expr->count; i++)
        expr_collect_names(arena, expr->items[i], names);
}

bool expr_has_self(const Expr *expr) {
    for (uint32_t i = 0; i < expr->count; i++)
        if (expr_has_self(expr->items[i]))
            return true;
    return expr->kind == EXPR_SELF;
}

bool expr_excludes_self(const Expr *expr) {
    for (uint32_t i = 0; expr->kind != EXPR_NOT && i < expr->count; i++)
        if (expr_excludes_self(expr->items[i]))
            return true;
    return expr->kind == EXPR_NOT && expr_has_self(expr);
}
