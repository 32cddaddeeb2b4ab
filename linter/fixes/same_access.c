#include "fixes/same_access.h"

const char *name_after(const Map *new_names, const char *name) {
    const char *renamed = name ? map_get(new_names, name) : NULL;
    return renamed ? renamed : name;
}

AccessComparison access_comparison_new(Arena *arena, const Device *before, const Device *after,
                                       const Map *new_names) {
    const Policy *policy = before->policy.compiled;
    TypeId *ids = NEW_ARRAY(arena, TypeId, policy->type_count);
    for (TypeId type = 0; type < policy->type_count; type++)
        ids[type] = policy_find_type(after->policy.compiled,
                                     name_after(new_names, policy_name(policy, type)));
    return (AccessComparison){arena, before, after, new_names, ids};
}

/* What one type may do to each other type in one class, and each other type to it. */
typedef struct {
    Permissions has, gives;
} Mutual;

static void add_access(const Policy *policy, TypeId id, Mutual access, Mutual *by_type) {
    const Bitset *members = id < policy->type_count ? NULL : policy->types[id].members;
    for (TypeId type = members ? bitset_next(members, 0) : id; type != NO_BIT;
         type = members ? bitset_next(members, type + 1) : NO_BIT) {
        by_type[type].has |= access.has;
        by_type[type].gives |= access.gives;
    }
}

static void find_access(const Policy *policy, ClassId class_id, TypeId type, Mutual *by_type) {
    memset(by_type, 0, policy->type_count * sizeof *by_type);
    EACH (source, policy->classes[class_id].sources) {
        bool is_source = policy_covers(policy, source->source, type);
        for (const AllowRule *rule = source->rules; rule < source->rules + source->rule_count;
             rule++) {
            if (is_source)
                add_access(policy, rule->target, (Mutual){.has = rule->permissions}, by_type);
            if (policy_covers(policy, rule->target, type))
                add_access(policy, source->source, (Mutual){.gives = rule->permissions}, by_type);
        }
    }
}

bool type_has_same_access(const AccessComparison *comparison, const char *type) {
    const Policy *before = comparison->before->policy.compiled;
    const Policy *after = comparison->after->policy.compiled;
    TypeId id = policy_find_type(before, type);
    if (id == NO_ID)
        return policy_find_type(after, name_after(comparison->new_names, type)) == NO_ID;
    if (comparison->later_ids[id] == NO_ID || before->type_count != after->type_count ||
        before->class_count != after->class_count)
        return false;
    Mutual *earlier = NEW_ARRAY(comparison->arena, Mutual, before->type_count);
    Mutual *later = NEW_ARRAY(comparison->arena, Mutual, after->type_count);
    for (ClassId class_id = 0; class_id < before->class_count; class_id++) {
        find_access(before, class_id, id, earlier);
        find_access(after, class_id, comparison->later_ids[id], later);
        for (TypeId other = 0; other < before->type_count; other++) {
            TypeId same = comparison->later_ids[other];
            if (same == NO_ID || earlier[other].has != later[same].has ||
                earlier[other].gives != later[same].gives)
                return false;
        }
    }
    return true;
}

static bool has_same_label(const AccessComparison *comparison, const char *name) {
    const char *earlier = contexts_lookup(comparison->before->property_contexts, name).type;
    return equal(name_after(comparison->new_names, earlier),
                 contexts_lookup(comparison->after->property_contexts, name).type);
}

/* An entry can decide for its own name, and for those that continue it. */
bool names_have_same_labels(const AccessComparison *comparison) {
    const Device *const devices[] = {comparison->before, comparison->after};
    for (size_t i = 0; i < COUNT_OF(devices); i++)
        EACH (entry, devices[i]->property_contexts->entries)
            if (!has_same_label(comparison, (*entry)->name) ||
                !has_same_label(comparison, format(comparison->arena, "%s~", (*entry)->name)))
                return false;
    return true;
}

static Strings sound_labels(Arena *arena, const Device *device, const Map *new_names) {
    Strings labels = {0};
    for (int kind = 0; kind < CONTEXTS_KIND_COUNT; kind++)
        EACH (label, device->labels.of_kind[kind])
            if (!(*label)->fault.cause)
                PUSH(arena, labels,
                     format(arena, "%d %s %s %s", kind, (*label)->name,
                            or_empty((*label)->file_kind),
                            or_empty(name_after(new_names, (*label)->type))));
    EACH (line, device->labels.seapp.entries)
        if (!(*line)->fault.cause)
            PUSH(arena, labels, join(arena, &(*line)->selectors, " "));
    return labels;
}

bool no_label_is_lost(const AccessComparison *comparison) {
    Arena *arena = comparison->arena;
    Strings earlier = sound_labels(arena, comparison->before, comparison->new_names);
    Strings later = sound_labels(arena, comparison->after, &(Map){0});
    Map kept = {0};
    EACH (label, later)
        map_add(arena, &kept, *label);
    EACH (label, earlier)
        if (!map_get(&kept, *label))
            return false;
    return true;
}

static bool may_use(const Device *device, const char *domain, const char *type, bool sets) {
    const Policy *policy = device->policy.compiled;
    const PropertyAccess *access = &device->property_access;
    TypeId source = policy_find_type(policy, domain);
    TypeId target = policy_find_type(policy, type);
    return source != NO_ID && target != NO_ID &&
           policy_allowed(policy, source, target, sets ? access->set_class : access->read_class) &
               (sets ? access->set_permission : access->read_permissions);
}

bool has_borrowed_access(const char *type, const Device *source, const Device *before,
                         const Device *after) {
    const Policy *policy = source->policy.compiled;
    for (int sets = 1; sets >= 0; sets--) {
        for (TypeId id = 0; id < policy->type_count; id++) {
            const char *domain = policy_name(policy, id);
            if (may_use(source, domain, type, sets) && may_use(after, domain, type, sets) &&
                !may_use(before, domain, type, sets))
                return true;
        }
    }
    return false;
}
