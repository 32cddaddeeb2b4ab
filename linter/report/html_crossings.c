#include "report/html_crossings.h"

#include "explain/property_users.h"

Severity crossing_severity(const Crossing *crossing, TypeId domain, PropertyUse use) {
    return bitset_has(crossing->refused[use], domain)  ? SEVERITY_ERROR
           : bitset_has(crossing->faulty[use], domain) ? SEVERITY_WARNING
                                                       : SEVERITY_OFF;
}

static bool has_any(Bitset *const *sets) {
    return !bitset_is_empty(sets[WANTS_TO_READ]) || !bitset_is_empty(sets[WANTS_TO_SET]);
}

Severity crossing_worst(const Crossing *crossing) {
    return has_any(crossing->refused)  ? SEVERITY_ERROR
           : has_any(crossing->faulty) ? SEVERITY_WARNING
                                       : SEVERITY_OFF;
}

static Crossing *crossing_new(Analysis *analysis, const Sides *sides, const Bitset *domains,
                              TypeId type) {
    Arena *arena = analysis->arena;
    Crossing *crossing = NEW(arena, Crossing);
    crossing->type = type;
    crossing->users[WANTS_TO_SET] = property_users(analysis, type, WANTS_TO_SET);
    crossing->users[WANTS_TO_READ] =
        policy_sources(arena, analysis->policy, type, analysis->device->property_access.read_class,
                       read_permission(analysis));
    for (PropertyUse use = WANTS_TO_READ; use <= WANTS_TO_SET; use++) {
        bitset_and(crossing->users[use], domains);
        EACH_BIT (domain, crossing->users[use])
            if (!sides_are_crossed(sides, domain, type, use == WANTS_TO_READ))
                bitset_remove(crossing->users[use], domain);
        crossing->faulty[use] = bitset_new(arena, domains->size);
        crossing->refused[use] = bitset_new(arena, domains->size);
    }
    return crossing;
}

static void mark(const Crossings *crossings, Crossing *const *by_type, const Finding *finding) {
    bool sets = equal(or_empty(finding->class_name), "property_service");
    if ((!sets && !equal(or_empty(finding->class_name), "file")) ||
        finding->severity < SEVERITY_WARNING)
        return;
    TypeId domain = policy_find_type(crossings->policy, or_empty(finding->domain));
    TypeId type = policy_find_type(crossings->policy, or_empty(finding->type));
    if (type == NO_ID || !by_type[type] || !bitset_has(crossings->domains, domain))
        return;
    PropertyUse use = sets ? WANTS_TO_SET : WANTS_TO_READ;
    bitset_add(by_type[type]->users[use], domain);
    bitset_add(by_type[type]->faulty[use], domain);
    if (finding->severity == SEVERITY_ERROR)
        bitset_add(by_type[type]->refused[use], domain);
}

static int compare_crossings(const void *first, const void *second) {
    const Crossing *a = *(Crossing *const *)first;
    const Crossing *b = *(Crossing *const *)second;
    int order = COMPARE(crossing_worst(b), crossing_worst(a));
    order =
        order ? order
              : COMPARE(bitset_count(b->users[WANTS_TO_SET]), bitset_count(a->users[WANTS_TO_SET]));
    return order ? order : COMPARE(a->type, b->type);
}

Crossings crossings_find(Analysis *analysis, const Sides *sides, const Result *result, Side side) {
    const Policy *policy = analysis->policy;
    Crossings crossings = {.policy = policy,
                           .side = side,
                           .side_name = side == SIDE_SYSTEM ? "system" : "vendor",
                           .owner_name = side == SIDE_SYSTEM ? "vendor" : "system",
                           .domains = bitset_new(analysis->arena, policy->type_count)};
    EACH_BIT (domain, sides->domains)
        if (sides->of_type[domain] == side && domain != sides->init)
            bitset_add(crossings.domains, domain);
    Crossing **by_type = NEW_ARRAY(analysis->arena, Crossing *, policy->type_count);
    EACH_BIT (type, sides->properties)
        if (sides->of_type[type] && sides->of_type[type] != side)
            by_type[type] = crossing_new(analysis, sides, crossings.domains, type);
    EACH (finding, result->findings)
        mark(&crossings, by_type, *finding);
    EACH_BIT (type, sides->properties)
        if (by_type[type] && has_any(by_type[type]->users))
            PUSH(analysis->arena, crossings.types, by_type[type]);
    SORT(crossings.types, compare_crossings);
    return crossings;
}
