#include "explain/property_users.h"

Permissions read_permission(const Analysis *analysis) {
    return policy_find_permission(analysis->policy, analysis->device->property_access.read_class,
                                  "read");
}

void explain_users(Analysis *analysis, Record *record, TypeId type) {
    const Device *device = analysis->device;
    const Policy *policy = analysis->policy;
    Arena *arena = analysis->arena;
    record_names(
        record, "readers", "may read",
        policy_sorted_names(arena, policy,
                            policy_sources(arena, policy, type, device->property_access.read_class,
                                           read_permission(analysis))));
    record_names(
        record, "writers", "may set",
        policy_sorted_names(arena, policy,
                            policy_sources(arena, policy, type, device->property_access.set_class,
                                           device->property_access.set_permission)));
}
