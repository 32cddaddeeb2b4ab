/* A parsed makefile. Evaluation never changes it, so many evaluations can share it. */
#pragma once

#include "base/file.h"

typedef struct MakeFunction MakeFunction;
typedef struct MakeExpr MakeExpr;
typedef struct MakeStatement MakeStatement;
typedef struct Makefile Makefile;

typedef enum {
    MAKE_TEXT,
    MAKE_SEQUENCE,
    MAKE_REFERENCE,    /* its one part is the variable's name */
    MAKE_SUBSTITUTION, /* $(NAME:FROM=TO), as three parts */
    MAKE_APPLICATION,  /* of a built-in function to its parts */
} MakeExprKind;

struct MakeExpr {
    MakeExprKind kind;
    Span text;
    const MakeFunction *function;
    LIST(const MakeExpr *) parts;
};

typedef enum {
    MAKE_ASSIGNMENT, /* `left` is the name, and `right` the value */
    MAKE_INCLUDE,
    MAKE_IF_EQUAL,
    MAKE_IF_DEFINED,
    MAKE_EXPORT,
    MAKE_RULE,   /* any other line, such as a call; `right` is what follows its `=` or `;` */
    MAKE_RECIPE, /* after a tab. If no rule turns out to be open, `body` is run in its place */
    MAKE_FAULT,  /* an error, but only if evaluation comes to it; `argument` is the message */
} MakeStatementKind;

typedef LIST(const MakeStatement *) MakeStatements;

struct MakeStatement {
    MakeStatementKind kind;
    char sign;       /* of an assignment: one of `=:+?`. Of a rule: `=`, `;` or none */
    bool is_negated; /* ifneq and ifndef */
    bool is_optional, is_override, is_final;
    const MakeExpr *left, *right;
    MakeStatements body, otherwise;

    const Makefile *makefile; /* NULL in text that $(eval) made */
    Location where;
    Span whole;    /* with its comment and its line ending */
    Span code;     /* without them, and trimmed */
    Span name;     /* of the variable, as it is written */
    Span argument; /* what follows the sign or the directive */
    Span value;    /* as $(value) gives it */
};

struct Makefile {
    const char *name; /* from the top of the checkout */
    const File *file;
    MakeStatements statements;
    MakeStatements outline; /* also those inside conditions, in the order of the text */
    const char *fault;      /* why kati refuses the whole file, or NULL */
    Location fault_place;
};

typedef LIST(const Makefile *) Makefiles;
