#include "statements/resolved_access.h"

#include "statements/permission_macros.h"
#include "statements/set_evaluation.h"

static void add_macro(const Universe *universe, const char *name, Bitset *set) {
    const Resolver *resolver = universe->owner;
    Span word;
    for (Span rest = span_of(or_empty(macro_members(name))); span_next_word(&rest, &word);)
        universe->add_name(universe, expr_name(resolver->pool, word), set);
}

static void add_class_name(const Universe *universe, const Expr *name, Bitset *set) {
    const Resolver *resolver = universe->owner;
    const Policy *policy = resolver->policy;
    ClassId id = policy_find_class(policy, name->name);
    if (id != NO_ID) {
        bitset_add(set, id);
    } else if (equal(name->name, "socket_class_set")) {
        for (id = 0; id < policy->class_count; id++)
            if (ends_with(policy->classes[id].name, "socket"))
                bitset_add(set, id);
    } else {
        add_macro(universe, name->name, set);
    }
}

static void add_permission_name(const Universe *universe, const Expr *name, Bitset *set) {
    const Resolver *resolver = universe->owner;
    Permissions bit = policy_find_permission(resolver->policy, universe->class_id, name->name);
    if (bit)
        set->words[0] |= bit;
    else
        add_macro(universe, name->name, set);
}

Bitset *evaluate_classes(Resolver *resolver, const Expr *classes) {
    Universe universe = {.arena = resolver->arena,
                         .owner = resolver,
                         .size = resolver->policy->class_count,
                         .add_name = add_class_name};
    return evaluate_set(&universe, classes);
}

Permissions evaluate_permissions(Resolver *resolver, const Expr *permissions, ClassId class_id) {
    Universe universe = {resolver->arena, MAX_PERMISSIONS, add_permission_name,
                         resolver,        class_id,        false};
    return (Permissions)evaluate_set(&universe, permissions)->words[0] &
           resolver->policy->classes[class_id].all_permissions;
}

static void add_no_name(const Universe *universe, const Expr *name, Bitset *set) {
    (void)universe, (void)name, (void)set;
}

/* The numbers take 8 KiB, so they wait until something asks for them. */
const Bitset *resolver_values(Resolver *resolver, const Access *access) {
    if (!access->extended)
        return NULL;
    uint32_t index = access->permissions->index;
    if (!known_at(resolver, index)->value) {
        Universe universe = {.arena = resolver->arena,
                             .owner = resolver,
                             .size = EXTENDED_VALUE_COUNT,
                             .add_name = add_no_name};
        known_at(resolver, index)->value = evaluate_set(&universe, access->permissions);
    }
    return known_at(resolver, index)->value;
}

const ResolvedAccess *resolver_access(Resolver *resolver, const Access *access) {
    if (known_at(resolver, access->index)->value)
        return known_at(resolver, access->index)->value;
    ResolvedAccess *resolved = NEW(resolver->arena, ResolvedAccess);
    const Bitset *classes = evaluate_classes(resolver, access->classes);
    EACH_BIT (class_id, classes) {
        Permissions permissions =
            access->extended ? policy_find_permission(resolver->policy, class_id,
                                                      extended_kind_name(access->extended))
                             : evaluate_permissions(resolver, access->permissions, class_id);
        if (permissions)
            PUSH(resolver->arena, *resolved, {class_id, permissions});
    }
    known_at(resolver, access->index)->value = resolved;
    return resolved;
}

Permissions resolver_permissions(Resolver *resolver, const Access *access, ClassId class_id) {
    const ResolvedAccess *resolved = resolver_access(resolver, access);
    EACH (entry, *resolved)
        if (entry->class_id == class_id)
            return entry->permissions;
    return 0;
}
