/* Turns a set expression into a bitset, given what its names mean. */
#pragma once

#include "base/bitset.h"
#include "statements/expr.h"

typedef struct Universe Universe;
struct Universe {
    Arena *arena;
    uint32_t size;
    void (*add_name)(const Universe *universe, const Expr *name, Bitset *set);
    void *owner;
    uint32_t class_id;
    bool self_is_everything;
};

void add_expression(const Universe *universe, const Expr *expr, Bitset *set);
Bitset *evaluate_set(const Universe *universe, const Expr *expr);
