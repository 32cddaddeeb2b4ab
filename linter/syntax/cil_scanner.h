/* CIL's tokens, expressions and line marks. */
#pragma once

#include "base/run.h"
#include "statements/expr.h"

typedef struct {
    const char *path;
    uint32_t line;      /* in the source */
    uint32_t mark_line; /* in the CIL, where source lines count on from; 0 if they do not */
} CilMark;

typedef struct {
    Run *run;
    ExprPool *pool;
    const File *file;
    const char *at;
    uint32_t line;
    LIST(CilMark) marks;
} CilScanner;

typedef enum { CIL_NAMES, CIL_NUMBERS } CilAtoms;

/* Skips space and comments, and gives the next character: NUL at the end. */
char cil_peek(CilScanner *scanner);
Location cil_location(const CilScanner *scanner);

/* On failure these set the run's error, and give false or NULL. */
bool cil_expect(CilScanner *scanner, char wanted);
bool cil_word(CilScanner *scanner, Span *word);
const Expr *cil_name(CilScanner *scanner);
const Expr *cil_expression(CilScanner *scanner, CilAtoms atoms);

/* Moves past the `)` of the list that is open. */
bool cil_skip_list(CilScanner *scanner);

/* The first word of each outermost statement, also of those that our reader passes over. */
Spans cil_statement_keywords(Arena *arena, const File *file);
