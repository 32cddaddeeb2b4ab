#include "changes/version.h"

#include "statements/resolved_access.h"

static void describe(Version *version, Analysis *analysis, const Version *other, bool is_old) {
    *version = (Version){.analysis = analysis,
                         .policy = analysis->policy,
                         .statements = analysis->device->policy.statements,
                         .sides = sides_find(analysis),
                         .other = other,
                         .is_old = is_old};
}

/* An alias does not match: two types could then share one partner. */
static void match_types(Version *version) {
    const Policy *other = version->other->policy;
    version->in_other = NEW_ARRAY(version->analysis->arena, TypeId, version->policy->type_count);
    for (TypeId type = 0; type < version->policy->type_count; type++) {
        const char *name = policy_name(version->policy, type);
        TypeId found = policy_find_type(other, name);
        version->in_other[type] =
            found != NO_ID && equal(policy_name(other, found), name) ? found : NO_ID;
    }
}

void versions_match(Analysis *old_analysis, Analysis *new_analysis, Version *old, Version *new) {
    describe(old, old_analysis, new, true);
    describe(new, new_analysis, old, false);
    match_types(old);
    match_types(new);
}

/* Reading takes `read` itself: getattr, map or open alone give no value. */
static ClassPermissions access_for(const Version *version, PropertyUse use) {
    const PropertyAccess *access = &version->analysis->device->property_access;
    if (use == WANTS_TO_SET)
        return (ClassPermissions){access->set_class, access->set_permission};
    return (ClassPermissions){access->read_class,
                              policy_find_permission(version->policy, access->read_class, "read")};
}

Bitset *version_properties_of(const Version *version, TypeId domain, PropertyUse use) {
    ClassPermissions access = access_for(version, use);
    Bitset *types = policy_targets(version->analysis->arena, version->policy, domain,
                                   access.class_id, access.permissions);
    bitset_and(types, version->sides->properties);
    return types;
}

Bitset *version_users_of(const Version *version, TypeId type, PropertyUse use) {
    ClassPermissions access = access_for(version, use);
    return policy_sources(version->analysis->arena, version->policy, type, access.class_id,
                          access.permissions);
}
