/* Reads policy sources, once m4 has expanded them, for the source line of each statement. */
#pragma once

#include "base/run.h"
#include "statements/statements.h"

/* A comment that starts so, with a number, opens a guard around assertions; without, it closes one.
 */
#define GUARD_MARK "#@guard"

enum { BUILD_TEST_GUARD = 255 }; /* the number of build_test_only(), which no switch lifts */

typedef struct {
    const Symbol *symbol;
    Location where;
} NameUse;

typedef struct {
    const char *keyword; /* NULL for a macro call */
    const char *name;
    Location where;
} Mention;

/* A type, an attribute or a genfscon path that is declared again. */
typedef struct {
    const char *name;
    Location first, second;
    Span text;               /* of the second */
    const char *replacement; /* says the same with no declaration; NULL if the two disagree */
} Repeat;

typedef struct {
    Span text;
    const char *replacement;
} TextEdit;

/* A rule's classes and permissions, from the `:` to the `;`. */
typedef struct {
    Span text;
    const Access *access;
    Location where; /* of the first rule that has it */
} AccessText;

typedef struct {
    Statements *statements;
    LIST(NameUse) uses; /* the first of each name in each partition's public and private part */
    LIST(NameUse) early_uses;    /* by statements that need the name to be declared before them */
    LIST(Mention) macro_calls;   /* that m4 left as they were */
    LIST(Mention) unversionable; /* statements that public policy cannot hold */
    LIST(Mention) system_only;   /* those that vendor policy cannot hold either */
    LIST(Repeat) repeats;
    LIST(TextEdit) edits;  /* to make before compiling, in the text's order */
    Spans other_than_self; /* the assertions that exclude `self`, which few compilers know */

    /* Stretches of statements in their usual form, which we have read in full. A compiler could
     * refuse only their names, their accesses and their place. */
    Spans plain_statements;    /* rules and declarations */
    Spans plain_labels;        /* genfscon, each right after another of its form and file system */
    LIST(AccessText) accesses; /* of all rules; a few come more than once */
    bool has_rare_statement;   /* one that bears on the policy, and that we have not read in full */
} WrittenPolicy;

/* `sources` maps the names in the `#line` marks to their files. Fails on a syntax error in a
 * statement that we read. */
WrittenPolicy *conf_read(Run *run, ExprPool *pool, const File *conf, const Map *sources);

/* The source line behind a line of the expanded text. */
Location conf_source_line(Run *run, const File *conf, const Map *sources, uint32_t line);
