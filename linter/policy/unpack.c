#include "policy/unpack.h"

#include "policy/packed_form.h"

static const char *take_name(const char **names) {
    const char *name = *names;
    *names += strlen(name) + 1;
    return name;
}

static size_t wire_size(const PackedHeader *header) {
    return sizeof *header + header->member_count * sizeof(PackedMember) +
           header->rule_count * sizeof(KeyedRule) + header->extended_count * sizeof(ExtendedRule) +
           header->alias_count * sizeof(TypeId) +
           header->transition_count * sizeof(DomainTransition) +
           header->genfs_count * sizeof(TypeId) + header->id_count + header->name_bytes;
}

static void import_types(Arena *arena, Policy *policy, const char *permissive, const char **names) {
    policy->types = NEW_ARRAY(arena, PolicyType, policy->id_count);
    for (TypeId id = 0; id < policy->id_count; id++) {
        PolicyType *type = &policy->types[id];
        *type = (PolicyType){.name = take_name(names), .id = id, .is_permissive = permissive[id]};
        if (id >= policy->type_count)
            type->members = bitset_new(arena, policy->type_count);
        if (*type->name)
            map_put(arena, &policy->types_by_name, type->name, type);
    }
}

static void import_classes(Arena *arena, Policy *policy, const char **names) {
    policy->classes = NEW_ARRAY(arena, PolicyClass, policy->class_count);
    for (ClassId id = 0; id < policy->class_count; id++) {
        PolicyClass *class = &policy->classes[id];
        class->name = take_name(names);
        map_put(arena, &policy->classes_by_name, class->name, class);
        for (unsigned bit = 0; bit < MAX_PERMISSIONS; bit++) {
            const char *name = take_name(names);
            if (*name) {
                class->permission_names[bit] = name;
                class->all_permissions |= 1U << bit;
            }
        }
    }
}

Policy *policy_unpack(Arena *arena, Span packed) {
    const PackedHeader *header = (const void *)packed.start;
    if (packed.length < sizeof *header || packed.length != wire_size(header))
        return NULL;
    const PackedMember *members = (const void *)(header + 1);
    KeyedRule *rules = (void *)(members + header->member_count);
    ExtendedRule *extended = (void *)(rules + header->rule_count);
    const DomainTransition *transitions = (const void *)(extended + header->extended_count);
    const TypeId *genfs_types = (const void *)(transitions + header->transition_count);
    const TypeId *alias_types = genfs_types + header->genfs_count;
    const char *permissive = (const void *)(alias_types + header->alias_count);
    const char *names = permissive + header->id_count;

    Policy *policy = NEW(arena, Policy);
    policy->type_count = header->type_count;
    policy->id_count = header->id_count;
    policy->class_count = header->class_count;
    import_types(arena, policy, permissive, &names);
    for (uint32_t i = 0; i < header->alias_count; i++)
        map_put(arena, &policy->types_by_name, take_name(&names), &policy->types[alias_types[i]]);
    import_classes(arena, policy, &names);
    for (uint32_t i = 0; i < header->genfs_count; i++) {
        const char *file_system = take_name(&names);
        PUSH(arena, policy->genfs, {file_system, take_name(&names), genfs_types[i]});
    }
    for (uint32_t i = 0; i < header->boolean_count; i++)
        PUSH(arena, policy->booleans, take_name(&names));
    policy->transitions.items = transitions;
    policy->transitions.count = header->transition_count;

    for (uint32_t i = 0; i < header->member_count; i++)
        bitset_add(policy->types[members[i].attribute].members, members[i].type);
    policy_set_rules(arena, policy,
                     &(LooseRules){{.items = rules, .count = header->rule_count},
                                   {.items = extended, .count = header->extended_count}});
    return policy;
}
