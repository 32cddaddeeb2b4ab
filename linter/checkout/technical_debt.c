#include "checkout/technical_debt.h"

#include "statements/set_evaluation.h"
#include "syntax/cil_reader.h"

typedef struct {
    const Statements *written, *debt;
    uint32_t *type_numbers; /* by the index of the name */
    int depth;
    bool is_unclear;
} Debt;

static void add_members(const Universe *universe, const Symbol *symbol, Bitset *set) {
    if (symbol)
        EACH (membership, symbol->memberships)
            add_expression(universe, membership->members, set);
}

static const Symbol *debt_of(const Debt *debt, const Expr *name) {
    const Statements *statements = debt->debt;
    return name->index < statements->symbols_by_index.count
               ? statements->symbols_by_index.items[name->index]
               : NULL;
}

static void add_name(const Universe *universe, const Expr *name, Bitset *set) {
    enum { DEEPEST = 8 };
    Debt *debt = universe->owner;
    const Symbol *symbol = statements_lookup(debt->written, name);
    debt->is_unclear |= (!symbol && !statements_lookup(debt->debt, name)) || debt->depth > DEEPEST;
    if (debt->is_unclear)
        return;
    if (symbol && symbol->kind == SYMBOL_TYPE) {
        bitset_add(set, debt->type_numbers[name->index]);
        return;
    }
    debt->depth++;
    add_members(universe, symbol, set);
    add_members(universe, debt_of(debt, name), set);
    debt->depth--;
}

static size_t count_statements(const File *file) {
    size_t count = 0;
    long depth = 0;
    for (const char *at = file->data; *at; at += *at == ';' ? strcspn(at, "\n") : 1) {
        count += *at == '(' && !depth;
        depth += (*at == '(') - (*at == ')');
    }
    return count;
}

const char *technical_debt_as_statements(Arena *arena, const File *file,
                                         const Statements *written) {
    Debt debt = {.written = written,
                 .debt = cil_read(&(Run){.arena = arena}, written->pool,
                                  &(Files){.items = &file, .count = 1})};
    if (!debt.debt)
        return NULL;
    debt.type_numbers = NEW_ARRAY(arena, uint32_t, written->pool->count);
    const char **types = NEW_ARRAY(arena, const char *, written->symbols.count);
    Universe universe = {.arena = arena, .add_name = add_name, .owner = &debt};
    EACH (symbol, written->symbols) {
        debt.type_numbers[(*symbol)->name->index] = universe.size;
        if ((*symbol)->kind == SYMBOL_TYPE)
            types[universe.size++] = (*symbol)->name->name;
    }
    Text text = {.arena = arena};
    size_t understood = 0;
    EACH (symbol, debt.debt->symbols) {
        const Symbol *attribute = statements_lookup(written, (*symbol)->name);
        const char *name = (*symbol)->name->name;
        bool is_declared = (*symbol)->kind == SYMBOL_ATTRIBUTE;
        if (attribute ? attribute->kind != SYMBOL_ATTRIBUTE : !is_declared)
            continue;
        if (!attribute)
            text_printf(&text, "attribute %s;\n", name);
        understood += is_declared + (*symbol)->memberships.count;
        Bitset *members = bitset_new(arena, universe.size);
        add_members(&universe, *symbol, members);
        EACH_BIT (member, members)
            text_printf(&text, "typeattribute %s %s;\n", types[member], name);
    }
    return debt.is_unclear || understood != count_statements(file) ? NULL : text_string(&text);
}
