#include "statements/assertion_text.h"

#include "statements/resolved_access.h"

enum { MOST_NAMES = 12, MOST_STEPS = 4096, DEEPEST = 16 };

typedef struct {
    Resolver *resolver;
    Strings names;
    int steps;
} Set;

/* checkpolicy turns each set that is more than a name into an attribute of its own. */
static const Expr *as_written(const Resolver *resolver, const Expr *expr) {
    for (int depth = 0; depth < DEEPEST; depth++) {
        const Symbol *symbol = expr->kind == EXPR_NAME && starts_with(expr->name, "base_typeattr_")
                                   ? statements_find(resolver->definitions, expr->name)
                                   : NULL;
        if (symbol && symbol->memberships.count)
            expr = symbol->memberships.items[0].members;
        else if (expr->kind == EXPR_UNION && expr->count == 1)
            expr = expr->items[0];
    }
    return expr;
}

/* Vendor CIL calls the public type `shell` shell_31_0 or shell_202404. */
static const char *without_version(const Resolver *resolver, const char *name) {
    size_t length = strlen(name);
    if (policy_find_id(resolver->policy, name) != NO_ID)
        return name;
    while (length && (is_digit(name[length - 1]) || name[length - 1] == '_')) {
        const char *shorter = arena_strndup(resolver->arena, name, --length);
        if (name[length] == '_' && policy_find_type(resolver->policy, shorter) != NO_ID)
            return shorter;
    }
    return name;
}

static bool add_names(Set *set, const Expr *expr, const char *sign, int depth) {
    Arena *arena = set->resolver->arena;
    expr = as_written(set->resolver, expr);
    if (++set->steps > MOST_STEPS || depth > DEEPEST)
        return false;
    if (expr->kind == EXPR_NAME || expr->kind == EXPR_ALL || expr->kind == EXPR_SELF) {
        PUSH(arena, set->names,
             format(arena, "%s%s", sign,
                    expr->kind == EXPR_NAME  ? without_version(set->resolver, expr->name)
                    : expr->kind == EXPR_ALL ? "*"
                                             : "self"));
        return true;
    }
    if (expr->kind == EXPR_AND && expr->count == 2 && expr->items[1]->kind == EXPR_NOT && !*sign)
        return add_names(set, expr->items[0], "", depth + 1) &&
               add_names(set, expr->items[1]->items[0], "-", depth + 1);
    for (uint32_t i = 0; expr->kind == EXPR_UNION && i < expr->count; i++)
        if (!add_names(set, expr->items[i], sign, depth + 1))
            return false;
    return expr->kind == EXPR_UNION;
}

static const char *set_text(Resolver *resolver, const Expr *expr) {
    expr = as_written(resolver, expr);
    const char *tilde = expr->kind == EXPR_NOT ? "~" : "";
    Set set = {.resolver = resolver};
    if (!add_names(&set, *tilde ? expr->items[0] : expr, "", 0))
        return NULL;
    if (set.names.count > MOST_NAMES + 1) {
        set.names.items[MOST_NAMES] = "...";
        set.names.count = MOST_NAMES + 1;
    }
    return format(resolver->arena, set.names.count == 1 ? "%s%s" : "%s{ %s }", tilde,
                  join(resolver->arena, &set.names, " "));
}

/* CIL spells out what its author wrote with ~ or *. */
static const char *permissions_text(Resolver *resolver, const Access *access) {
    const ResolvedAccess *resolved = resolver_access(resolver, access);
    if (resolved->count != 1 || __builtin_popcount(resolved->items->permissions) <= MOST_NAMES)
        return set_text(resolver, access->permissions);
    ClassId class_id = resolved->items->class_id;
    Permissions named = resolved->items->permissions;
    Permissions others = resolver->policy->classes[class_id].all_permissions & ~named;
    bool lists_others = __builtin_popcount(others) < MOST_NAMES;
    Strings names = policy_permission_names(resolver->arena, resolver->policy, class_id,
                                            lists_others ? others : named);
    return others ? format(resolver->arena, "%s{ %s }", lists_others ? "~" : "",
                           join(resolver->arena, &names, " "))
                  : "*";
}

const char *assertion_text(Resolver *resolver, const AccessStatement *assertion) {
    if (assertion->access->extended)
        return NULL;
    const char *sources = set_text(resolver, assertion->source);
    const char *targets = set_text(resolver, assertion->target);
    const char *classes = set_text(resolver, assertion->access->classes);
    const char *permissions = permissions_text(resolver, assertion->access);
    return sources && targets && classes && permissions
               ? format(resolver->arena, "neverallow %s %s:%s %s;", sources, targets, classes,
                        permissions)
               : NULL;
}
