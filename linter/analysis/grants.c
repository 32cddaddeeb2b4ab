#include "analysis/grants.h"

#include "statements/resolved_access.h"

struct Grants {
    Arena *arena;
    const DevicePolicy *loaded;
    GrantList *by_class;
    GrantList focused, of_source, found;
    TypeId source;
    Bitset *sources, *targets, *classes;
};

Grants *grants_new(Arena *arena, const DevicePolicy *loaded) {
    Grants *grants = NEW(arena, Grants);
    *grants = (Grants){
        .arena = arena,
        .loaded = loaded,
        .sources = bitset_new(arena, loaded->compiled->type_count),
        .targets = bitset_new(arena, loaded->compiled->type_count),
        .classes = bitset_new(arena, loaded->compiled->class_count),
    };
    return grants;
}

const DevicePolicy *grants_policy(const Grants *grants) {
    return grants->loaded;
}

/* Only a device with findings pays for this. */
static void index_by_class(Grants *grants) {
    const DevicePolicy *loaded = grants->loaded;
    grants->by_class = NEW_ARRAY(grants->arena, GrantList, loaded->compiled->class_count);
    EACH (grant, loaded->statements->grants) {
        const ResolvedAccess *access = resolver_access(loaded->resolver, grant->access);
        EACH (entry, *access)
            PUSH(grants->arena, grants->by_class[entry->class_id], grant);
    }
}

static int compare_addresses(const void *a, const void *b) {
    return COMPARE(*(const AccessStatement *const *)a, *(const AccessStatement *const *)b);
}

void grants_focus(Grants *grants, const Violation *violations, size_t count) {
    Resolver *resolver = grants->loaded->resolver;
    grants->focused.count = 0;
    grants->source = NO_ID;
    if (!grants->loaded->statements || !count)
        return;
    if (!grants->by_class)
        index_by_class(grants);
    bitset_clear(grants->sources);
    bitset_clear(grants->targets);
    bitset_clear(grants->classes);
    for (size_t i = 0; i < count; i++) {
        bitset_add(grants->sources, violations[i].source);
        bitset_add(grants->targets, violations[i].target);
        bitset_add(grants->classes, violations[i].class_id);
    }
    EACH_BIT (class_id, grants->classes)
        EACH (grant, grants->by_class[class_id])
            if (resolver_touches(resolver, (*grant)->source, grants->sources) &&
                (expr_has_self((*grant)->target) ||
                 resolver_touches(resolver, (*grant)->target, grants->targets)))
                PUSH(grants->arena, grants->focused, *grant);
    SORT(grants->focused, compare_addresses);
}

static bool is_cause(Grants *grants, const AccessStatement *grant, const AccessStatement *assertion,
                     const Violation *violation) {
    Resolver *resolver = grants->loaded->resolver;
    ExtendedKind wanted = violation->is_unfiltered ? EXTENDED_NONE : assertion->access->extended;
    return grant->access->extended == wanted &&
           resolver_permissions(resolver, grant->access, violation->class_id) &
               violation->permissions &&
           resolver_covers(resolver, grant, violation->source, violation->target) &&
           (!wanted || bitset_intersects(resolver_values(resolver, grant->access),
                                         resolver_values(resolver, assertion->access)));
}

/* Within a partition, a statement that names few types is likelier the one to change. */
int64_t grants_distance(Grants *grants, const AccessStatement *grant) {
    Resolver *resolver = grants->loaded->resolver;
    const File *file = grant->where.file;
    int64_t breadth = (int64_t)bitset_count(resolver_types(resolver, grant->source)) *
                      (1 + bitset_count(resolver_types(resolver, grant->target)));
    bool is_fixed = file->is_platform || (file->is_public && ends_with(file->path, ".cil"));
    return ((int64_t)(PARTITION_COUNT - file->partition) * 2 + is_fixed) << 48 | breadth;
}

GrantList grants_of(Grants *grants, const AccessStatement *assertion, const Violation *violation) {
    if (grants->source != violation->source) {
        grants->source = violation->source;
        grants->of_source.count = 0;
        EACH (grant, grants->focused)
            if ((grant == grants->focused.items || *grant != grant[-1]) &&
                resolver_has(grants->loaded->resolver, (*grant)->source, violation->source))
                PUSH(grants->arena, grants->of_source, *grant);
    }
    GrantList *found = &grants->found;
    found->count = 0;
    EACH (grant, grants->of_source)
        if (is_cause(grants, *grant, assertion, violation))
            PUSH(grants->arena, *found, *grant);
    size_t nearest = 0;
    int64_t shortest = INT64_MAX;
    for (size_t i = 0; found->count > 1 && i < found->count; i++) {
        int64_t own = grants_distance(grants, found->items[i]);
        nearest = own < shortest ? i : nearest;
        shortest = own < shortest ? own : shortest;
    }
    for (; nearest > 0; nearest--) {
        const AccessStatement *moved = found->items[nearest];
        found->items[nearest] = found->items[nearest - 1];
        found->items[nearest - 1] = moved;
    }
    return *found;
}

Locations grants_of_membership(Grants *grants, const char *attribute, TypeId member) {
    const DevicePolicy *loaded = grants->loaded;
    Locations found = {0};
    const Symbol *symbol = statements_find(loaded->statements, attribute);
    for (int partition = PARTITION_COUNT - 1; symbol && partition >= 0; partition--)
        EACH (membership, symbol->memberships)
            if ((int)membership->where.file->partition == partition &&
                resolver_has(loaded->resolver, membership->members, member))
                PUSH(grants->arena, found, membership->where);
    return found;
}
