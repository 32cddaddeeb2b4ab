#include "policy/policy.h"

TypeId policy_find_id(const Policy *policy, const char *name) {
    const PolicyType *type = map_get(&policy->types_by_name, name);
    return type ? type->id : NO_ID;
}

TypeId policy_find_type(const Policy *policy, const char *name) {
    TypeId id = policy_find_id(policy, name);
    return id < policy->type_count ? id : NO_ID;
}

ClassId policy_find_class(const Policy *policy, const char *name) {
    const PolicyClass *found = map_get(&policy->classes_by_name, name);
    return found ? (ClassId)(found - policy->classes) : NO_ID;
}

Permissions policy_find_permission(const Policy *policy, ClassId class_id, const char *name) {
    for (unsigned bit = 0; class_id != NO_ID && bit < MAX_PERMISSIONS; bit++) {
        const char *known = policy->classes[class_id].permission_names[bit];
        if (known && known[0] == name[0] && equal(known, name))
            return 1U << bit;
    }
    return 0;
}

Strings policy_permission_names(Arena *arena, const Policy *policy, ClassId class_id,
                                Permissions permissions) {
    Strings names = {0};
    for (unsigned bit = 0; bit < MAX_PERMISSIONS; bit++)
        if (permissions >> bit & 1 && policy->classes[class_id].permission_names[bit])
            PUSH(arena, names, policy->classes[class_id].permission_names[bit]);
    strings_sort(&names);
    return names;
}

Strings policy_sorted_names(Arena *arena, const Policy *policy, const Bitset *types) {
    Strings names = {0};
    EACH_BIT (type, types)
        PUSH(arena, names, policy_name(policy, type));
    strings_sort(&names);
    return names;
}

void policy_add_members(const Policy *policy, TypeId id, Bitset *types) {
    if (id < policy->type_count)
        bitset_add(types, id);
    else
        bitset_or(types, policy->types[id].members);
}

Permissions policy_allowed(const Policy *policy, TypeId source, TypeId target, ClassId class_id) {
    Permissions allowed = 0;
    if (source == NO_ID || target == NO_ID || class_id == NO_ID)
        return allowed;
    EACH (group, policy->classes[class_id].sources) {
        if (!policy_covers(policy, group->source, source))
            continue;
        for (uint32_t i = 0; i < group->rule_count; i++)
            if (policy_covers(policy, group->rules[i].target, target))
                allowed |= group->rules[i].permissions;
    }
    return allowed;
}

Bitset *policy_targets(Arena *arena, const Policy *policy, TypeId source, ClassId class_id,
                       Permissions permissions) {
    Bitset *targets = bitset_new(arena, policy->type_count);
    if (class_id == NO_ID)
        return targets;
    EACH (group, policy->classes[class_id].sources) {
        if (!policy_covers(policy, group->source, source))
            continue;
        for (uint32_t i = 0; i < group->rule_count; i++)
            if (group->rules[i].permissions & permissions)
                policy_add_members(policy, group->rules[i].target, targets);
    }
    return targets;
}

Bitset *policy_sources(Arena *arena, const Policy *policy, TypeId target, ClassId class_id,
                       Permissions permissions) {
    Bitset *sources = bitset_new(arena, policy->type_count);
    if (class_id == NO_ID)
        return sources;
    EACH (group, policy->classes[class_id].sources)
        for (uint32_t i = 0; i < group->rule_count; i++)
            if (group->rules[i].permissions & permissions &&
                policy_covers(policy, group->rules[i].target, target))
                policy_add_members(policy, group->source, sources);
    return sources;
}

TypeId policy_transition(const Policy *policy, TypeId source, TypeId executable) {
    EACH (transition, policy->transitions)
        if (transition->source == source && transition->executable == executable)
            return transition->domain == source ? NO_ID : transition->domain;
    return NO_ID;
}

bool extended_rule_intersects(const ExtendedRule *rule, const Bitset *values) {
    enum { WORDS_PER_DRIVER = 4, DRIVER_COUNT = 256 };
    if (!rule->is_whole_drivers) {
        const uint64_t *words = &values->words[(size_t)rule->driver * WORDS_PER_DRIVER];
        for (size_t i = 0; i < WORDS_PER_DRIVER; i++)
            if (words[i] & (rule->bits[2 * i] | (uint64_t)rule->bits[2 * i + 1] << 32))
                return true;
        return false;
    }
    for (size_t driver = 0; driver < DRIVER_COUNT; driver++) {
        const uint64_t *words = &values->words[driver * WORDS_PER_DRIVER];
        if (rule->bits[driver / 32] >> (driver % 32) & 1 &&
            (words[0] | words[1] | words[2] | words[3]))
            return true;
    }
    return false;
}

const char *extended_kind_name(ExtendedKind kind) {
    return kind == EXTENDED_NLMSG ? "nlmsg" : "ioctl";
}

bool policy_is_binary(const File *file) {
    return span_starts_with(file_span(file), "\x8c\xff\x7c\xf9");
}
