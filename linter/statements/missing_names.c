#include "statements/missing_names.h"

#include "statements/resolved_access.h"

static const char TYPE_KIND[] = "type or attribute";

void resolver_missing_types(Resolver *resolver, const Expr *expr, MissingNames *missing) {
    if (expr->kind == EXPR_NAME && !resolver_knows(resolver, expr->name))
        PUSH(resolver->arena, *missing, {TYPE_KIND, expr->name, NULL});
    for (uint32_t i = 0; i < expr->count; i++)
        resolver_missing_types(resolver, expr->items[i], missing);
}

static bool any_class_has(Resolver *resolver, const Bitset *classes, const Expr *permission) {
    EACH_BIT (class_id, classes)
        if (policy_find_permission(resolver->policy, class_id, permission->name) ||
            evaluate_permissions(resolver, permission, class_id))
            return true;
    return false;
}

void resolver_missing_access(Resolver *resolver, const Access *access, MissingNames *missing) {
    Exprs names = {0};
    expr_collect_names(resolver->arena, access->classes, &names);
    EACH (name, names)
        if (bitset_is_empty(evaluate_classes(resolver, *name)))
            PUSH(resolver->arena, *missing, {"class", (*name)->name, NULL});
    const Bitset *classes = evaluate_classes(resolver, access->classes);
    names.count = 0;
    expr_collect_names(resolver->arena, access->permissions, &names);
    EACH (name, names)
        if (!bitset_is_empty(classes) && !any_class_has(resolver, classes, *name))
            PUSH(resolver->arena, *missing, {"permission", (*name)->name, classes});
}

MissingNames resolver_missing(Resolver *resolver, const AccessStatement *statement) {
    MissingNames missing = {0};
    resolver_missing_types(resolver, statement->source, &missing);
    resolver_missing_types(resolver, statement->target, &missing);
    resolver_missing_access(resolver, statement->access, &missing);
    return missing;
}

const char *resolver_suggest(Resolver *resolver, MissingName missing) {
    const Policy *policy = resolver->policy;
    Arena *arena = resolver->arena;
    Strings known = {0};
    if (equal(missing.kind, TYPE_KIND)) {
        for (TypeId id = 0; id < policy->id_count; id++)
            PUSH(arena, known, policy_name(policy, id));
        if (resolver->definitions)
            EACH (symbol, resolver->definitions->symbols)
                if ((*symbol)->kind == SYMBOL_ATTRIBUTE && !(*symbol)->definition.count)
                    PUSH(arena, known, (*symbol)->name->name);
        return did_you_mean(arena, missing.name, &known);
    }
    bool is_class = equal(missing.kind, "class");
    for (ClassId id = 0; id < policy->class_count; id++) {
        if (is_class) {
            PUSH(arena, known, policy->classes[id].name);
        } else if (bitset_has(missing.classes, id)) {
            Strings names = policy_permission_names(arena, policy, id, UINT32_MAX);
            strings_extend(arena, &known, &names);
        }
    }
    return did_you_mean(arena, missing.name, &known);
}
