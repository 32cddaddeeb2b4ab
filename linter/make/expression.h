/* Parses text with `$` references in it. */
#pragma once

#include "make/syntax.h"

typedef enum {
    MAKE_IN_LINE,
    MAKE_IN_ARGUMENT, /* brackets nest */
    MAKE_IN_DEFINE,   /* `#` starts no comment */
    MAKE_IN_RECIPE,   /* nor does a backslash mean anything */
} MakeContext;

typedef struct {
    Arena *arena;
    const char *fault; /* the first one; the result is then only a part of the text */
    int depth;
} MakeExprParser;

/* The byte after `text` must be readable. */
const MakeExpr *make_parse_expr(MakeExprParser *parser, Span text, MakeContext context);

/* The `A,B` of a condition. False if there is no comma. */
bool make_parse_pair(MakeExprParser *parser, Span text, const MakeExpr **left,
                     const MakeExpr **right);
