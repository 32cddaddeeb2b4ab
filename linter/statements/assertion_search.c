#include "statements/assertion_search.h"

#include "base/limits.h"
#include "statements/resolved_access.h"

static const Bitset *narrowed(Arena *arena, const Bitset *types, const Bitset *only) {
    if (!only)
        return types;
    Bitset *both = bitset_copy(arena, types);
    bitset_and(both, only);
    return both;
}

bool resolver_violations(Resolver *resolver, const AccessStatement *assertion,
                         const Bitset *only_targets, Violations *found) {
    const ResolvedAccess *access = resolver_access(resolver, assertion->access);
    Forbidden forbidden = {.pairs = resolver_pairs(resolver, assertion),
                           .extended = assertion->access->extended,
                           .values = resolver_values(resolver, assertion->access)};
    forbidden.pairs.targets = narrowed(resolver->arena, forbidden.pairs.targets, only_targets);
    forbidden.pairs.self_targets =
        narrowed(resolver->arena, forbidden.pairs.self_targets, only_targets);
    EACH (entry, *access) {
        forbidden.class_id = entry->class_id;
        forbidden.permissions = entry->permissions;
        if (!violations_find(resolver->search, &forbidden, found))
            return FAIL_AT(resolver->run, assertion->where,
                           "this assertion is broken more often than the limit of %d findings",
                           LIMIT_FINDINGS);
    }
    return !resolver->run->error;
}
