#include "analysis/broken_access.h"

#include "statements/assertion_search.h"
#include "statements/resolved_access.h"

static const char *pair_key(Arena *arena, const Violation *violation) {
    return arena_copy(arena, violation, offsetof(Violation, permissions));
}

static void note_broken(Analysis *analysis, BrokenAccesses *accesses,
                        const AccessStatement *assertion, const Violation *violation) {
    void **slot = map_slot(analysis->arena, &accesses->by_pair,
                           pair_key(analysis->arena, violation), offsetof(Violation, permissions));
    if (!*slot) {
        *slot = arena_copy(analysis->arena, &(BrokenAccess){.violation = *violation},
                           sizeof(BrokenAccess));
        PUSH(analysis->arena, accesses->all, *slot);
    }
    BrokenAccess *broken = *slot;
    broken->violation.permissions |= violation->permissions;
    PUSH(analysis->arena, broken->assertions, assertion);
}

BrokenAccesses *broken_accesses_find(Analysis *analysis) {
    const Device *device = analysis->device;
    BrokenAccesses *accesses = NEW(analysis->arena, BrokenAccesses);
    if (device_policy_no_assertions_reason(analysis->arena, &device->policy))
        return accesses;
    const Bitset *property_types = resolver_named(analysis->resolver, "property_type");
    Violations violations = {0};
    EACH (assertion, device->policy.statements->assertions) {
        bool is_about_set = resolver_permissions(analysis->resolver, assertion->access,
                                                 device->property_access.set_class);
        if (!is_about_set &&
            (!resolver_permissions(analysis->resolver, assertion->access,
                                   device->property_access.read_class) ||
             !resolver_touches(analysis->resolver, assertion->target, property_types)))
            continue;
        violations.count = 0;
        if (!resolver_violations(analysis->resolver, assertion,
                                 is_about_set ? NULL : property_types, &violations))
            break;
        EACH (violation, violations)
            if (violation->class_id == device->property_access.set_class ||
                (violation->class_id == device->property_access.read_class &&
                 bitset_has(property_types, violation->target)))
                note_broken(analysis, accesses, assertion, violation);
    }
    return accesses;
}

BrokenAccess *broken_access_of(const BrokenAccesses *accesses, const Violation *violation) {
    return map_find(&accesses->by_pair, (const char *)violation, offsetof(Violation, permissions));
}
