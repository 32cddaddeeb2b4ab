/* Who wrote what in a policy's text, on which line, and what it asserts. */
#pragma once

#include "policy/policy.h"
#include "statements/expr.h"

/* The classes and permissions of a rule. Statements that spell them alike may share one. */
typedef struct {
    const Expr *classes;
    const Expr *permissions; /* for an extended rule, its numbers */
    ExtendedKind extended;
    uint32_t index; /* from the expressions' range */
} Access;

typedef struct {
    const Expr *source, *target;
    const Access *access;
    Location where;
    uint8_t guard;      /* in sources: the number of the switch that it depends on, or 0 */
    bool is_build_test; /* in sources: it stands in build_test_only(), so only compilers see it */
} AccessStatement;

typedef LIST(AccessStatement) AccessStatements;

typedef struct {
    const Expr *members;
    Location where;
} Membership;

typedef enum { SYMBOL_UNDECLARED, SYMBOL_TYPE, SYMBOL_ATTRIBUTE, SYMBOL_ALIAS } SymbolKind;

/* A name in the namespace of types. */
typedef struct {
    const Expr *name;
    SymbolKind kind;
    Location declared; /* the first in load order, which tells the owner */
    Location first_use;
    LIST(Membership) memberships; /* an alias has its type as the one member */
    Spans definition;             /* the CIL statements that declare and fill it */
    uint16_t using_scopes;
    bool is_public;
    bool is_expanded, is_never_expanded;
    bool is_needed;   /* by a statement other than an assertion */
    bool is_asserted; /* by an assertion */
} Symbol;

typedef struct {
    const char *file_system, *path;
    const Expr *type;
    Location where;
} GenfsLabel;

/* A `type_transition` rule. */
typedef struct {
    const Expr *source, *target, *classes, *result;
    Location where;
    const char *file_name; /* in its quotes; NULL if the rule holds for every name */
} Transition;

typedef struct {
    const Expr *type;
    Location where;
} PermissiveStatement;

typedef struct {
    const char *name;
    Location where;
} BooleanStatement;

/* Something that was not checked, and why. */
typedef struct {
    const char *what;
    const char *reason;
} Skip;

typedef LIST(Skip) Skips;

typedef struct {
    ExprPool *pool;
    AccessStatements grants;
    AccessStatements assertions;
    LIST(GenfsLabel) genfs_labels;
    LIST(Transition) transitions;
    LIST(PermissiveStatement) permissive;
    LIST(BooleanStatement) booleans;
    LIST(Symbol *) symbols_by_index;
    LIST(Symbol *) symbols;
    bool has_public_files;
    bool is_as_written; /* by its authors: in CIL, a partition repeats the memberships of others */

    /* What the compiler is not given, and the part of that which users are told of. */
    Spans omitted;
    Skips set_aside;
    Spans nlmsg_rules;
    Location first_nlmsg_rule;
    bool are_nlmsg_rules_set_aside;

    /* The first construct that we cannot see through, such as a CIL macro. */
    const char *opaque_construct;
    Location opaque_location;
} Statements;

Statements *statements_new(ExprPool *pool);
const Access *access_new(ExprPool *pool, const Expr *classes, const Expr *permissions,
                         ExtendedKind extended);

Symbol *statements_symbol(Statements *statements, const Expr *name);
const Symbol *statements_lookup(const Statements *statements, const Expr *name);
const Symbol *statements_find(const Statements *statements, const char *name);
bool is_vendor_declared(const Statements *statements, const char *name);
Symbol *statements_declare(Statements *statements, const Expr *name, SymbolKind kind,
                           Location where);
void statements_add_members(Statements *statements, const Expr *attribute, const Expr *members,
                            Location where);

/* Leaves out what the linked libsepol does not know and no check depends on. */
void statements_set_aside_capability(Statements *statements, const char *name, Span text,
                                     Location where);
void statements_set_aside_nlmsg(Statements *statements);

void statements_note_nlmsg(Statements *statements, Span text, Location where);
