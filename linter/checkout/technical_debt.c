#include "checkout/technical_debt.h"

#include "statements/set_evaluation.h"
#include "syntax/cil_reader.h"
#include "syntax/cil_scanner.h"

typedef struct {
    const Policy *policy;
    const Statements *debt;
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
    TypeId id = policy_find_id(debt->policy, name->name);
    debt->is_unclear |=
        (id == NO_ID && !statements_lookup(debt->debt, name)) || debt->depth > DEEPEST;
    if (debt->is_unclear)
        return;
    if (id != NO_ID)
        policy_add_members(debt->policy, id, set);
    debt->depth++;
    add_members(universe, debt_of(debt, name), set);
    debt->depth--;
}

bool policy_take_technical_debt(Arena *arena, Policy *policy, ExprPool *pool, const File *file) {
    Debt debt = {policy, cil_read(run_apart(arena), pool, &(Files){.items = &file, .count = 1}), 0,
                 false};
    if (!debt.debt)
        return false;
    Universe universe = {arena, policy->type_count, add_name, .owner = &debt};
    LIST(PolicyType) types = {.items = policy->types, .count = policy->id_count};
    size_t understood = 0;
    EACH (symbol, debt.debt->symbols) {
        const char *name = (*symbol)->name->name;
        TypeId id = policy_find_id(policy, name);
        bool is_declared = (*symbol)->kind == SYMBOL_ATTRIBUTE;
        if (id == NO_ID ? !is_declared : id < policy->type_count)
            continue;
        if (id == NO_ID) {
            id = policy->id_count++;
            PUSH(arena, types, {name, bitset_new(arena, policy->type_count), id, false});
            policy->types = types.items;
            map_put(arena, &policy->types_by_name, name, &types.items[id]);
        }
        understood += is_declared + (*symbol)->memberships.count;
        add_members(&universe, *symbol, policy->types[id].members);
    }
    return !debt.is_unclear && understood == cil_statement_keywords(arena, file).count;
}
