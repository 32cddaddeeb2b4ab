#include "analysis/analysis.h"

Analysis *analysis_new(Run *run, const Device *device, const Rules *rules, bool fails_on_notes) {
    Analysis *analysis = NEW(run->arena, Analysis);
    *analysis = (Analysis){
        .run = run,
        .arena = run->arena,
        .device = device,
        .policy = device->policy.compiled,
        .resolver = device->policy.resolver,
        .grants = grants_new(run->arena, &device->policy),
        .rules = rules,
        .fails_on_notes = fails_on_notes,
    };
    return analysis;
}

bool type_is_in(Analysis *analysis, const char *type, const char *attribute) {
    return bitset_has(resolver_named(analysis->resolver, attribute),
                      policy_find_type(analysis->policy, type));
}

Bitset *property_users(Analysis *analysis, TypeId type, PropertyUse use) {
    const PropertyAccess *access = &analysis->device->property_access;
    bool sets = use == WANTS_TO_SET;
    return policy_sources(analysis->arena, analysis->policy, type,
                          sets ? access->set_class : access->read_class,
                          sets ? access->set_permission : access->read_permissions);
}

const Bitset *rule_target_filter(Analysis *analysis, const Rule *rule) {
    const Bitset *typed = rule->type_in ? resolver_named(analysis->resolver, rule->type_in) : NULL;
    if (!rule->names)
        return typed;
    Bitset *named = bitset_new(analysis->arena, analysis->policy->type_count);
    EACH (entry, analysis->device->property_contexts->entries) {
        TypeId type = policy_find_type(analysis->policy, (*entry)->type);
        if (type != NO_ID && pattern_matches(analysis->run, rule->names, (*entry)->name))
            bitset_add(named, type);
    }
    if (typed)
        bitset_and(named, typed);
    return named;
}
