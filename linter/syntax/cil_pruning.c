#include "syntax/cil_pruning.h"

/* What a generated attribute is used for, its members are used for. */
static void spread_uses(Arena *arena, Statements *statements) {
    Exprs pending = {0};
    EACH (symbol, statements->symbols)
        if ((*symbol)->definition.count)
            PUSH(arena, pending, (*symbol)->name);
    Exprs names = {0};
    while (pending.count) {
        const Symbol *user = statements_symbol(statements, pending.items[--pending.count]);
        names.count = 0;
        EACH (membership, user->memberships)
            expr_collect_names(arena, membership->members, &names);
        EACH (name, names) {
            Symbol *member = statements_symbol(statements, *name);
            if (member->definition.count &&
                (user->is_needed > member->is_needed || user->is_asserted > member->is_asserted))
                PUSH(arena, pending, *name);
            member->is_needed |= user->is_needed;
            member->is_asserted |= user->is_asserted;
        }
    }
}

void cil_prune(Statements *statements, const Spans *assertion_texts) {
    Arena *arena = statements->pool->arena;
    spread_uses(arena, statements);
    if (statements->opaque_construct)
        return;
    EACH (text, *assertion_texts)
        PUSH(arena, statements->omitted, *text);
    EACH (symbol, statements->symbols)
        if (!(*symbol)->is_needed)
            EACH (text, (*symbol)->definition)
                PUSH(arena, statements->omitted, *text);
}
