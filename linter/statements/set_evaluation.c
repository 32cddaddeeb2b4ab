#include "statements/set_evaluation.h"

void add_expression(const Universe *universe, const Expr *expr, Bitset *set) {
    if (expr->kind == EXPR_NAME) {
        universe->add_name(universe, expr, set);
    } else if (expr->kind == EXPR_RANGE) {
        bitset_add_range(set, expr->low, expr->high);
    } else if (expr->kind == EXPR_ALL ||
               (expr->kind == EXPR_SELF && universe->self_is_everything)) {
        bitset_add_range(set, 0, universe->size);
    } else if (expr->kind == EXPR_UNION) {
        for (uint32_t i = 0; i < expr->count; i++)
            add_expression(universe, expr->items[i], set);
    } else if (expr->kind != EXPR_SELF) {
        /* Short-lived, and there are many: not worth keeping in the arena. */
        Bitset *operands[2] = {0};
        for (uint32_t i = 0; i < 2; i++) {
            operands[i] = bitset_malloc(universe->size);
            if (i < expr->count)
                add_expression(universe, expr->items[i], operands[i]);
        }
        if (expr->kind == EXPR_NOT)
            bitset_invert(operands[0]);
        else
            (expr->kind == EXPR_AND ? bitset_and : bitset_xor)(operands[0], operands[1]);
        bitset_or(set, operands[0]);
        free(operands[0]);
        free(operands[1]);
    }
}

Bitset *evaluate_set(const Universe *universe, const Expr *expr) {
    Bitset *set = bitset_new(universe->arena, universe->size);
    add_expression(universe, expr, set);
    return set;
}
