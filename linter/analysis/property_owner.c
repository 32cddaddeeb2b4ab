#include "analysis/property_owner.h"

bool is_platform_type(const Analysis *analysis, const char *type) {
    const Symbol *symbol = statements_find(analysis->device->policy.statements, type);
    if (symbol)
        return symbol->declared.file->partition == PARTITION_SYSTEM;
    const ContextEntries *labels = contexts_of_type(analysis->device->property_contexts, type);
    return labels->count && labels->items[0]->where.file->partition == PARTITION_SYSTEM;
}

const char *type_owner(Analysis *analysis, const char *type) {
    bool is_systems = type_is_in(analysis, type, "system_property_type");
    if (is_systems != type_is_in(analysis, type, "vendor_property_type"))
        return is_systems ? "system" : "vendor";
    if (equal(type, "vendor_default_prop"))
        return "vendor";
    if (type_is_in(analysis, type, "extended_core_property_type") ||
        type_is_in(analysis, type, "core_property_type"))
        return "system";
    const Symbol *symbol = statements_find(analysis->device->policy.statements, type);
    const ContextEntries *labels = contexts_of_type(analysis->device->property_contexts, type);
    if (!symbol && !labels->count)
        return NULL;
    return is_vendor_side((symbol ? symbol->declared : labels->items[0]->where).file->partition)
               ? "vendor"
               : "system";
}

Bitset *vendor_users(Analysis *analysis, TypeId type) {
    Bitset *users = property_users(analysis, type, WANTS_TO_READ);
    bitset_or(users, property_users(analysis, type, WANTS_TO_SET));
    bitset_and(users, resolver_named(analysis->resolver, "domain"));
    static const char *const exempt[] = {"coredomain", "appdomain", "vendor_init"};
    for (size_t i = 0; i < COUNT_OF(exempt); i++)
        bitset_subtract(users, resolver_named(analysis->resolver, exempt[i]));
    return users;
}

const char *narrowest_scope(Analysis *analysis, const char *type, const char *owner,
                            const char *new_reader) {
    Arena *arena = analysis->arena;
    Bitset *outsiders = bitset_copy(arena, resolver_named(analysis->resolver, "coredomain"));
    if (equal(owner, "system"))
        bitset_invert(outsiders);
    bitset_subtract(outsiders, resolver_named(analysis->resolver, "init"));
    TypeId id = policy_find_type(analysis->policy, type);
    if (bitset_intersects(outsiders, property_users(analysis, id, WANTS_TO_SET)))
        return "public";
    bitset_subtract(outsiders, resolver_named(analysis->resolver, "dumpstate"));
    bool is_read =
        bitset_has(outsiders, policy_find_type(analysis->policy, or_empty(new_reader))) ||
        bitset_intersects(outsiders, property_users(analysis, id, WANTS_TO_READ));
    return is_read ? "restricted" : "internal";
}
