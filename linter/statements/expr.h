/* Set expressions, as both CIL and the policy language write them: over types, classes,
 * permissions or ioctl numbers. A name is one object however often it is written, and every
 * expression has a dense index, so what is worked out about it can be kept in an array. */
#pragma once

#include "base/map.h"
#include "base/text.h"

typedef enum {
    EXPR_NAME,
    EXPR_ALL,
    EXPR_SELF,
    EXPR_RANGE,
    EXPR_UNION,
    EXPR_AND,
    EXPR_XOR,
    EXPR_NOT,
} ExprKind;

typedef struct Expr Expr;
typedef LIST(const Expr *) Exprs;

struct Expr {
    ExprKind kind;
    uint32_t index;
    union {
        const char *name;
        const Expr *const *items;
    };
    uint32_t count;
    uint16_t low, high;
};

typedef struct {
    Arena *arena;
    Map names;
    uint32_t count;
    Exprs stack; /* operands of the expressions being parsed */
} ExprPool;

const Expr *expr_name(ExprPool *pool, Span name);
const Expr *expr_find_name(const ExprPool *pool, const char *name);
const Expr *expr_leaf(ExprPool *pool, ExprKind kind);
const Expr *expr_range(ExprPool *pool, uint16_t low, uint16_t high);
const Expr *expr_not(ExprPool *pool, const Expr *operand);
const Expr *expr_without(ExprPool *pool, const Expr *set, const Expr *excluded);

/* Pops the operands that were pushed since the stack had `depth` entries. */
const Expr *expr_pop(ExprPool *pool, ExprKind kind, size_t depth);

void expr_collect_names(Arena *arena, const Expr *expr, Exprs *names);
bool expr_has_self(const Expr *expr);

/* Whether `self` stands after `~` or `-`. */
bool expr_excludes_self(const Expr *expr);
