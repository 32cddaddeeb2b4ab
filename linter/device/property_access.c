#include "device/property_access.h"

#include "statements/resolved_access.h"

static const Bitset *vendor_init_targets(Arena *arena, const Policy *policy, ClassId class_id,
                                         const char *permission) {
    TypeId vendor_init = policy_find_type(policy, "vendor_init");
    Bitset *targets = policy_targets(arena, policy, vendor_init, class_id,
                                     policy_find_permission(policy, class_id, permission));
    if (vendor_init != NO_ID && policy->types[vendor_init].is_permissive)
        bitset_add_range(targets, 0, policy->type_count);
    return targets;
}

PropertyAccess property_access_find(const Policy *policy, Resolver *resolver) {
    ExprPool *pool = resolver_pool(resolver);
    const Access *read = access_new(pool, expr_name(pool, span_of("file")),
                                    expr_name(pool, span_of("no_rw_file_perms")), EXTENDED_NONE);
    ClassId set_class = policy_find_class(policy, "property_service");
    ClassId read_class = policy_find_class(policy, "file");
    return (PropertyAccess){
        .set_class = set_class,
        .read_class = read_class,
        .set_permission = policy_find_permission(policy, set_class, "set"),
        .read_permissions = resolver_permissions(resolver, read, read_class),
        .vendor_init_sets = vendor_init_targets(pool->arena, policy, set_class, "set"),
        .vendor_init_reads = vendor_init_targets(pool->arena, policy, read_class, "read"),
    };
}
