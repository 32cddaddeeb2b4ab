#include "analysis/sides.h"

#include "analysis/property_owner.h"

/* A binary policy may have dropped the attribute, so labels and `set` rules tell too. */
static const Bitset *find_properties(Analysis *analysis) {
    const Policy *policy = analysis->policy;
    Bitset *types =
        bitset_copy(analysis->arena, resolver_named(analysis->resolver, "property_type"));
    EACH (entry, analysis->device->property_contexts->entries) {
        TypeId type = policy_find_type(policy, (*entry)->type);
        if (type != NO_ID)
            bitset_add(types, type);
    }
    ClassId class_id = analysis->device->property_access.set_class;
    if (class_id != NO_ID && !resolver_knows(analysis->resolver, "property_type"))
        EACH (group, policy->classes[class_id].sources)
            for (uint32_t i = 0; i < group->rule_count; i++)
                policy_add_members(policy, group->rules[i].target, types);
    return types;
}

static void place(Sides *sides, const Bitset *types, Side side) {
    EACH_BIT (type, types)
        sides->of_type[type] = (uint8_t)side;
}

static Side side_of_property(Analysis *analysis, const char *type) {
    if (type_is_in(analysis, type, "vendor_property_type") &&
        (type_is_in(analysis, type, "system_property_type") ||
         type_is_in(analysis, type, "extended_core_property_type")))
        return SIDE_BOTH;
    const char *owner = type_owner(analysis, type);
    if (!owner)
        return SIDE_NONE;
    return equal(owner, "vendor") ? SIDE_VENDOR : SIDE_SYSTEM;
}

/* Each step outranks those before it. */
const Sides *sides_find(Analysis *analysis) {
    const Policy *policy = analysis->policy;
    Resolver *resolver = analysis->resolver;
    Sides *sides = NEW(analysis->arena, Sides);
    *sides = (Sides){.domains = resolver_named(resolver, "domain"),
                     .properties = find_properties(analysis),
                     .of_type = NEW_ARRAY(analysis->arena, uint8_t, policy->type_count),
                     .init = policy_find_type(policy, "init"),
                     .dumpstate = policy_find_type(policy, "dumpstate")};
    for (TypeId type = 0; type < policy->type_count; type++)
        if (is_vendor_declared(analysis->device->policy.statements, policy_name(policy, type)))
            sides->of_type[type] = SIDE_VENDOR;
    place(sides, resolver_named(resolver, "vendor_file_type"), SIDE_VENDOR);
    place(sides, resolver_named(resolver, "system_file_type"), SIDE_SYSTEM);
    place(sides, resolver_named(resolver, "core_data_file_type"), SIDE_SYSTEM);
    place(sides, sides->domains, resolver_knows(resolver, "coredomain") ? SIDE_VENDOR : SIDE_NONE);
    place(sides, resolver_named(resolver, "coredomain"), SIDE_SYSTEM);
    EACH_BIT (type, sides->properties)
        sides->of_type[type] = (uint8_t)side_of_property(analysis, policy_name(policy, type));
    return sides;
}

bool sides_are_crossed(const Sides *sides, TypeId domain, TypeId type, bool only_reads) {
    if (!bitset_has(sides->domains, domain) || domain == sides->init || type == sides->init ||
        (only_reads && domain == sides->dumpstate))
        return false;
    return sides->of_type[domain] && sides->of_type[type] &&
           sides->of_type[domain] != sides->of_type[type];
}
