#include "denials/macros.h"

#include "denials/macro_texts.h"
#include "statements/resolved_access.h"
#include "syntax/conf_reader.h"

static const Statements *statements_of(Macros *macros, const char *name) {
    Analysis *analysis = macros->analysis;
    Arena *arena = analysis->arena;
    if (!macros->has_texts)
        macros->texts = macro_texts_find(analysis, macros->is_for_vendor);
    macros->has_texts = true;
    const char *text = map_get(&macros->texts, name);
    if (text && !map_get(&macros->statements, name)) {
        const WrittenPolicy *written =
            conf_read(&(Run){.arena = arena}, resolver_pool(analysis->resolver),
                      file_new(arena, name, text, strlen(text)), &(Map){0});
        bool is_usable = written && written->statements->grants.count;
        map_put(arena, is_usable ? &macros->statements : &macros->texts, name,
                is_usable ? written->statements : NULL);
    }
    return map_get(&macros->statements, name);
}

Permissions macro_permissions(Macros *macros, const char *name, ClassId class_id) {
    const Statements *statements = statements_of(macros, name);
    return statements
               ? evaluate_permissions(macros->analysis->resolver,
                                      statements->grants.items->access->permissions, class_id)
               : 0;
}

static Bitset *types_of(Analysis *analysis, const Expr *expr, TypeId first, TypeId second) {
    Bitset *types = bitset_copy(analysis->arena, resolver_types(analysis->resolver, expr));
    Exprs names = {0};
    expr_collect_names(analysis->arena, expr, &names);
    EACH (name, names)
        if (equal((*name)->name, FIRST_ARGUMENT) || equal((*name)->name, SECOND_ARGUMENT))
            bitset_add(types, equal((*name)->name, FIRST_ARGUMENT) ? first : second);
    return types;
}

bool macro_grants(Macros *macros, const char *name, TypeId source, TypeId target,
                  Violations *grants) {
    Analysis *analysis = macros->analysis;
    const Statements *statements = statements_of(macros, name);
    if (!statements)
        return false;
    EACH (rule, statements->grants) {
        const Bitset *sources = types_of(analysis, rule->source, source, target);
        EACH_BIT (from, sources) {
            Bitset *targets = types_of(analysis, rule->target, source, target);
            if (expr_has_self(rule->target))
                bitset_add(targets, from);
            const ResolvedAccess *accesses = resolver_access(analysis->resolver, rule->access);
            EACH_BIT (to, targets)
                EACH (access, *accesses)
                    PUSH(analysis->arena, *grants,
                         {from, to, access->class_id, access->permissions, false});
        }
    }
    return true;
}

bool macro_asserts(Macros *macros, const char *name) {
    const Statements *statements = statements_of(macros, name);
    return statements && statements->assertions.count;
}
