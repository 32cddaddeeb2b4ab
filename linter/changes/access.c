/* The two policies meet one class and one source at a time, so only one row is ever expanded. */
#include "changes/access.h"

#include "base/limits.h"
#include "statements/resolved_access.h"

/* One source's permissions on each target. They are zero outside `targets`. */
typedef struct {
    Permissions *permissions;
    Bitset *targets;
} Row;

typedef struct {
    const AccessStatement *statement;
    Permissions permissions;
    int64_t distance;
} Grant;

typedef LIST(Grant) ClassGrants;

typedef struct {
    Arena *arena;
    const Version *version;
    CauseSearch *causes;
    AccessChanges *changes;
    Row own, other;
    ClassGrants *grants; /* by class, nearest first; NULL until the first change */

    ClassId class_id, other_class_id;
    Permissions in_own_bits[MAX_PERMISSIONS]; /* the other's permissions, matched by name */
    Permissions reading;
} Comparison;

static Row row_new(Arena *arena, const Policy *policy) {
    return (Row){NEW_ARRAY(arena, Permissions, policy->type_count),
                 bitset_new(arena, policy->type_count)};
}

static void row_add(Row *row, const Policy *policy, TypeId id, Permissions permissions) {
    policy_add_members(policy, id, row->targets);
    if (id < policy->type_count)
        row->permissions[id] |= permissions;
    else
        EACH_BIT (member, policy->types[id].members)
            row->permissions[member] |= permissions;
}

static void row_fill(Row *row, const Policy *policy, ClassId class_id, TypeId source) {
    EACH_BIT (target, row->targets)
        row->permissions[target] = 0;
    bitset_clear(row->targets);
    if (class_id == NO_ID || source == NO_ID)
        return;
    EACH (group, policy->classes[class_id].sources)
        if (policy_covers(policy, group->source, source))
            for (uint32_t i = 0; i < group->rule_count; i++)
                row_add(row, policy, group->rules[i].target, group->rules[i].permissions);
}

static Permissions translated(const Comparison *comparison, Permissions others) {
    Permissions own = 0;
    for (; others; others &= others - 1)
        own |= comparison->in_own_bits[__builtin_ctz(others)];
    return own;
}

/* Leaves in the own row only what the other version lacks. */
static void subtract_other(Comparison *comparison, TypeId source, const Bitset *wanted) {
    const Version *version = comparison->version;
    Row *own = &comparison->own;
    row_fill(own, version->policy, comparison->class_id, source);
    row_fill(&comparison->other, version->other->policy, comparison->other_class_id,
             version->in_other[source]);
    Permissions named = version->policy->classes[comparison->class_id].all_permissions;
    EACH_BIT (target, own->targets) {
        TypeId partner = version->in_other[target];
        own->permissions[target] &= !wanted || bitset_has(wanted, target) ? named : 0;
        if (own->permissions[target] && partner != NO_ID)
            own->permissions[target] &=
                ~translated(comparison, comparison->other.permissions[partner]);
        if (!own->permissions[target])
            bitset_remove(own->targets, target);
    }
}

static int compare_grants(const void *first, const void *second) {
    const Grant *a = first;
    const Grant *b = second;
    return a->distance != b->distance ? COMPARE(a->distance, b->distance)
                                      : COMPARE(a->statement, b->statement);
}

static void index_grants(Comparison *comparison) {
    const Version *version = comparison->version;
    comparison->grants = NEW_ARRAY(comparison->arena, ClassGrants, version->policy->class_count);
    if (!version->statements)
        return;
    EACH (statement, version->statements->grants) {
        if (statement->access->extended)
            continue;
        int64_t distance = grants_distance(version->analysis->grants, statement);
        const ResolvedAccess *access =
            resolver_access(version->analysis->resolver, statement->access);
        EACH (entry, *access)
            PUSH(comparison->arena, comparison->grants[entry->class_id],
                 {statement, entry->permissions, distance});
    }
    for (ClassId class_id = 0; class_id < version->policy->class_count; class_id++)
        SORT(comparison->grants[class_id], compare_grants);
}

/* Moves permissions from the row to the changes. `grant` is NULL for those that none explains. */
static void take(Comparison *comparison, const Grant *grant, TypeId source, TypeId target) {
    Permissions *left = &comparison->own.permissions[target];
    Permissions taken = grant ? *left & grant->permissions : *left;
    if (!taken)
        return;
    if (!(*left &= ~taken))
        bitset_remove(comparison->own.targets, target);
    PUSH(comparison->arena, *comparison->changes,
         {source, target, taken, (uint16_t)comparison->class_id,
          sides_are_crossed(comparison->version->sides, source, target,
                            !(taken & ~comparison->reading)),
          grant ? cause_of_grant(comparison->causes, grant->statement, source, target)
                : cause_of_pair(comparison->causes, source, target)});
}

static int compare_targets(const void *first, const void *second) {
    const AccessChange *a = first;
    const AccessChange *b = second;
    int order = COMPARE(a->target, b->target);
    order = order ? order
                  : COMPARE(__builtin_popcount(b->permissions), __builtin_popcount(a->permissions));
    return order ? order : COMPARE(a->permissions, b->permissions);
}

static void explain_row(Comparison *comparison, TypeId source) {
    Resolver *resolver = comparison->version->analysis->resolver;
    const Bitset *left = comparison->own.targets;
    size_t first = comparison->changes->count;
    if (!comparison->grants)
        index_grants(comparison);
    EACH (grant, comparison->grants[comparison->class_id]) {
        const AccessStatement *statement = grant->statement;
        if (!resolver_has(resolver, statement->source, source))
            continue;
        if (bitset_has(left, source) && resolver_covers(resolver, statement, source, source))
            take(comparison, grant, source, source);
        const Bitset *targets = resolver_types(resolver, statement->target);
        if (bitset_intersects(targets, left))
            EACH_BIT (target, targets)
                if (target != source)
                    take(comparison, grant, source, target);
    }
    EACH_BIT (target, left)
        take(comparison, NULL, source, target);
    qsort(comparison->changes->items + first, comparison->changes->count - first,
          sizeof(AccessChange), compare_targets);
}

static void match_class(Comparison *comparison, ClassId class_id) {
    const Policy *policy = comparison->version->policy;
    const Policy *other = comparison->version->other->policy;
    ClassId partner = policy_find_class(other, policy->classes[class_id].name);
    comparison->class_id = class_id;
    comparison->other_class_id = partner;
    for (size_t bit = 0; partner != NO_ID && bit < MAX_PERMISSIONS; bit++) {
        const char *name = other->classes[partner].permission_names[bit];
        comparison->in_own_bits[bit] = name ? policy_find_permission(policy, class_id, name) : 0;
    }
    static const char *const reading[] = {"getattr", "open", "read", "map"};
    comparison->reading = 0;
    for (size_t i = 0; i < COUNT_OF(reading); i++)
        comparison->reading |= policy_find_permission(policy, class_id, reading[i]);
}

static bool compare_class(Comparison *comparison, ClassId class_id, const Bitset *wanted) {
    const Policy *policy = comparison->version->policy;
    match_class(comparison, class_id);
    Bitset *sources = bitset_new(comparison->arena, policy->type_count);
    EACH (group, policy->classes[class_id].sources)
        policy_add_members(policy, group->source, sources);
    EACH_BIT (source, sources) {
        subtract_other(comparison, source, wanted);
        if (!bitset_is_empty(comparison->own.targets))
            explain_row(comparison, source);
        if (comparison->changes->count > LIMIT_CHANGES)
            return FAIL(comparison->version->analysis->run,
                        "the two policies differ in more than %d accesses, which is the limit",
                        LIMIT_CHANGES);
    }
    return true;
}

bool access_only_in(const Version *version, bool has_every_class, AccessChanges *changes) {
    Arena *arena = version->analysis->arena;
    const PropertyAccess *property = &version->analysis->device->property_access;
    Comparison comparison = {.arena = arena,
                             .version = version,
                             .causes = cause_search_new(version),
                             .changes = changes,
                             .own = row_new(arena, version->policy),
                             .other = row_new(arena, version->other->policy)};
    if (!has_every_class)
        return (property->set_class == NO_ID ||
                compare_class(&comparison, property->set_class, NULL)) &&
               (property->read_class == NO_ID ||
                compare_class(&comparison, property->read_class, version->sides->properties));
    for (ClassId class_id = 0; class_id < version->policy->class_count; class_id++)
        if (!compare_class(&comparison, class_id, NULL))
            return false;
    return true;
}

AccessChange access_next_whole(const AccessChanges *changes, size_t *at) {
    AccessChange whole = changes->items[*at];
    for (++*at; *at < changes->count; ++*at) {
        const AccessChange *part = &changes->items[*at];
        if (part->source != whole.source || part->target != whole.target ||
            part->class_id != whole.class_id)
            break;
        whole.permissions |= part->permissions;
        whole.crosses_boundary |= part->crosses_boundary;
    }
    return whole;
}
