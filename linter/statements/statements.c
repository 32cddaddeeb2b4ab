#include "statements/statements.h"

Statements *statements_new(ExprPool *pool) {
    Statements *statements = NEW(pool->arena, Statements);
    statements->pool = pool;
    return statements;
}

const Access *access_new(ExprPool *pool, const Expr *classes, const Expr *permissions,
                         ExtendedKind extended) {
    Access *access = NEW(pool->arena, Access);
    *access = (Access){classes, permissions, extended, pool->count++};
    return access;
}

Symbol *statements_symbol(Statements *statements, const Expr *name) {
    Arena *arena = statements->pool->arena;
    while (statements->symbols_by_index.count <= name->index)
        PUSH(arena, statements->symbols_by_index, NULL);
    Symbol **symbol = &statements->symbols_by_index.items[name->index];
    if (!*symbol) {
        *symbol = NEW(arena, Symbol);
        (*symbol)->name = name;
        PUSH(arena, statements->symbols, *symbol);
    }
    return *symbol;
}

const Symbol *statements_lookup(const Statements *statements, const Expr *name) {
    if (!statements || !name || name->index >= statements->symbols_by_index.count)
        return NULL;
    const Symbol *symbol = statements->symbols_by_index.items[name->index];
    return symbol && symbol->kind != SYMBOL_UNDECLARED ? symbol : NULL;
}

const Symbol *statements_find(const Statements *statements, const char *name) {
    return statements ? statements_lookup(statements, expr_find_name(statements->pool, name))
                      : NULL;
}

bool is_vendor_declared(const Statements *statements, const char *name) {
    const Symbol *symbol = statements_find(statements, name);
    return symbol && is_vendor_side(symbol->declared.file->partition);
}

Symbol *statements_declare(Statements *statements, const Expr *name, SymbolKind kind,
                           Location where) {
    Symbol *symbol = statements_symbol(statements, name);
    if (symbol->kind == SYMBOL_UNDECLARED) {
        symbol->kind = kind;
        symbol->declared = where;
    }
    if (where.file->is_public)
        symbol->is_public = statements->has_public_files = true;
    return symbol;
}

void statements_add_members(Statements *statements, const Expr *attribute, const Expr *members,
                            Location where) {
    Symbol *symbol = statements_symbol(statements, attribute);
    PUSH(statements->pool->arena, symbol->memberships, {members, where});
}

void statements_set_aside_capability(Statements *statements, const char *name, Span text,
                                     Location where) {
    Arena *arena = statements->pool->arena;
    PUSH(arena, statements->omitted, text);
    PUSH(arena, statements->set_aside,
         {format(arena, "policycap %s", name),
          format(arena, "this libsepol does not know it (%s); no rule depends on a capability",
                 location_string(arena, where))});
}

void statements_note_nlmsg(Statements *statements, Span text, Location where) {
    if (!statements->nlmsg_rules.count)
        statements->first_nlmsg_rule = where;
    PUSH(statements->pool->arena, statements->nlmsg_rules, text);
}

void statements_set_aside_nlmsg(Statements *statements) {
    Arena *arena = statements->pool->arena;
    if (!statements->nlmsg_rules.count)
        return;
    statements->are_nlmsg_rules_set_aside = true;
    EACH (text, statements->nlmsg_rules)
        PUSH(arena, statements->omitted, *text);
    PUSH(arena, statements->set_aside,
         {"nlmsg rules", format(arena,
                                "they need libsepol and checkpolicy 3.8 (the first is at %s); they "
                                "matter only for nlmsg assertions, which are not checked",
                                location_string(arena, statements->first_nlmsg_rule))});
}
