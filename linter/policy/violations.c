/* Two steps. The first scans one class's rules, attributes unexpanded, for those that touch the
 * assertion; on a sound policy nearly every search ends there. The second expands just those rules,
 * one source type at a time. */
#include "policy/violations.h"

#include "base/limits.h"

enum { UNKNOWN, TOUCHES, APART };

typedef struct {
    TypeId source;
    AllowRule rule;
} Hit;

/* One class's rules again, by target: those of `id` are `rules[starts[id]]` to `rules[starts[id +
 * 1]]`. */
typedef struct {
    uint32_t *starts;
    Hit *rules;
} TargetIndex;

struct ViolationSearch {
    Arena *arena;
    const Policy *policy;
    uint8_t *source_cache, *target_cache; /* by attribute */
    LIST(Hit) hits;                       /* by source, so those of attributes come last */
    size_t first_attribute_hit;
    TargetIndex *by_target; /* by class, each made on first use */
    Bitset *sources, *targets, *filtered, *offending;
};

ViolationSearch *violation_search_new(Arena *arena, const Policy *policy) {
    ViolationSearch *search = NEW(arena, ViolationSearch);
    *search = (ViolationSearch){
        .arena = arena,
        .policy = policy,
        .source_cache = arena_alloc(arena, policy->id_count - policy->type_count),
        .target_cache = arena_alloc(arena, policy->id_count - policy->type_count),
        .by_target = NEW_ARRAY(arena, TargetIndex, policy->class_count),
        .sources = bitset_new(arena, policy->type_count),
        .targets = bitset_new(arena, policy->type_count),
        .filtered = bitset_new(arena, policy->type_count),
        .offending = bitset_new(arena, policy->type_count),
    };
    return search;
}

static inline bool touches(const Policy *policy, uint8_t *cache, const Bitset *set, TypeId id) {
    if (id < policy->type_count)
        return bitset_has(set, id);
    uint8_t *known = &cache[id - policy->type_count];
    if (*known == UNKNOWN)
        *known = bitset_intersects(set, policy->types[id].members) ? TOUCHES : APART;
    return *known == TOUCHES;
}

static void scan_by_source(ViolationSearch *search, const Forbidden *forbidden) {
    const Policy *policy = search->policy;
    EACH (group, policy->classes[forbidden->class_id].sources) {
        if (!(group->any_permission & forbidden->permissions) ||
            !touches(policy, search->source_cache, forbidden->pairs.sources, group->source))
            continue;
        for (const AllowRule *rule = group->rules; rule < group->rules + group->rule_count; rule++)
            if (rule->permissions & forbidden->permissions &&
                touches(policy, search->target_cache, search->targets, rule->target))
                PUSH(search->arena, search->hits, {group->source, *rule});
    }
}

static const TargetIndex *target_index(ViolationSearch *search, ClassId class_id) {
    const PolicyClass *class = &search->policy->classes[class_id];
    uint32_t id_count = search->policy->id_count;
    TargetIndex *index = &search->by_target[class_id];
    if (index->starts)
        return index;
    index->starts = NEW_ARRAY(search->arena, uint32_t, (size_t)id_count + 1);
    EACH (group, class->sources)
        for (uint32_t i = 0; i < group->rule_count; i++)
            index->starts[group->rules[i].target]++;
    for (TypeId id = 0; id < id_count; id++)
        index->starts[id + 1] += index->starts[id];
    index->rules = NEW_ARRAY(search->arena, Hit, index->starts[id_count]);
    EACH (group, class->sources)
        for (uint32_t i = 0; i < group->rule_count; i++)
            index->rules[--index->starts[group->rules[i].target]] =
                (Hit){group->source, group->rules[i]};
    return index;
}

static void scan_target(ViolationSearch *search, const Forbidden *forbidden,
                        const TargetIndex *index, TypeId target) {
    for (const Hit *hit = &index->rules[index->starts[target]];
         hit < &index->rules[index->starts[target + 1]]; hit++)
        if (hit->rule.permissions & forbidden->permissions &&
            touches(search->policy, search->source_cache, forbidden->pairs.sources, hit->source))
            PUSH(search->arena, search->hits, *hit);
}

static int compare_hits(const void *a, const void *b) {
    return COMPARE(((const Hit *)a)->source, ((const Hit *)b)->source);
}

static void scan_by_target(ViolationSearch *search, const Forbidden *forbidden) {
    const Policy *policy = search->policy;
    const TargetIndex *index = target_index(search, forbidden->class_id);
    EACH_BIT (target, search->targets)
        scan_target(search, forbidden, index, target);
    for (TypeId id = policy->type_count; id < policy->id_count; id++)
        if (index->starts[id] < index->starts[id + 1] &&
            touches(policy, search->target_cache, search->targets, id))
            scan_target(search, forbidden, index, id);
    SORT(search->hits, compare_hits);
}

/* Most assertions keep nearly every domain off a few types. Scanning those by source would cost
 * assertions times rules. */
static void collect_hits(ViolationSearch *search, const Forbidden *forbidden) {
    const Policy *policy = search->policy;
    const TypePairs *pairs = &forbidden->pairs;
    memset(search->source_cache, UNKNOWN, policy->id_count - policy->type_count);
    memset(search->target_cache, UNKNOWN, policy->id_count - policy->type_count);
    bitset_assign(search->targets, pairs->self_targets);
    bitset_and(search->targets, pairs->sources);
    bitset_or(search->targets, pairs->targets);
    search->hits.count = search->first_attribute_hit = 0;
    if (bitset_count(search->targets) < bitset_count(pairs->sources))
        scan_by_target(search, forbidden);
    else
        scan_by_source(search, forbidden);
    EACH (hit, search->hits)
        search->first_attribute_hit += hit->source < policy->type_count;
}

static size_t first_extended_from(const PolicyClass *class, TypeId source) {
    size_t low = 0;
    for (size_t high = class->extended.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (class->extended.items[middle]->source < source)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The kernel lets every number through until some allowx rule names the pair. */
static void keep_extended_offenders(ViolationSearch *search, const Forbidden *forbidden,
                                    TypeId source) {
    const Policy *policy = search->policy;
    const PolicyClass *class = &policy->classes[forbidden->class_id];
    bitset_clear(search->filtered);
    bitset_clear(search->offending);
    const size_t ranges[2][2] = {
        {first_extended_from(class, source), first_extended_from(class, source + 1)},
        {first_extended_from(class, policy->type_count), class->extended.count},
    };
    for (size_t range = 0; range < 2; range++) {
        for (size_t i = ranges[range][0]; i < ranges[range][1]; i++) {
            const ExtendedRule *rule = class->extended.items[i];
            if (rule->kind != forbidden->extended || !policy_covers(policy, rule->source, source))
                continue;
            policy_add_members(policy, rule->target, search->filtered);
            if (extended_rule_intersects(rule, forbidden->values))
                policy_add_members(policy, rule->target, search->offending);
        }
    }
    bitset_and(search->offending, search->targets);
    bitset_subtract(search->targets, search->filtered);
    bitset_or(search->targets, search->offending);
}

/* The hits of one source type: its own, from `own` on, then those of its attributes. */
static size_t next_hit(const ViolationSearch *search, TypeId source, size_t at) {
    if (at < search->first_attribute_hit && search->hits.items[at].source != source)
        at = search->first_attribute_hit;
    while (at < search->hits.count &&
           !policy_covers(search->policy, search->hits.items[at].source, source))
        at++;
    return at;
}

static void expand_source(ViolationSearch *search, const Forbidden *forbidden, TypeId source,
                          size_t own, Violations *found) {
    const Policy *policy = search->policy;
    const Hit *hits = search->hits.items;
    size_t first = next_hit(search, source, own);
    bitset_clear(search->targets);
    for (size_t i = first; i < search->hits.count; i = next_hit(search, source, i + 1))
        policy_add_members(policy, hits[i].rule.target, search->targets);
    bool reaches_self =
        bitset_has(search->targets, source) && bitset_has(forbidden->pairs.self_targets, source);
    bitset_and(search->targets, forbidden->pairs.targets);
    bitset_remove(search->targets, source);
    if (reaches_self)
        bitset_add(search->targets, source);
    if (forbidden->extended && !bitset_is_empty(search->targets))
        keep_extended_offenders(search, forbidden, source);

    EACH_BIT (target, search->targets) {
        Permissions allowed = 0;
        for (size_t i = first; i < search->hits.count; i = next_hit(search, source, i + 1))
            if (policy_covers(policy, hits[i].rule.target, target))
                allowed |= hits[i].rule.permissions;
        PUSH(search->arena, *found,
             {source, target, forbidden->class_id, allowed & forbidden->permissions,
              forbidden->extended && !bitset_has(search->filtered, target)});
    }
}

bool violations_find(ViolationSearch *search, const Forbidden *forbidden, Violations *found) {
    if (forbidden->extended && bitset_is_empty(forbidden->values))
        return true;
    collect_hits(search, forbidden);
    if (!search->hits.count)
        return true;
    bitset_clear(search->sources);
    EACH (hit, search->hits)
        if (hit == search->hits.items || hit->source != hit[-1].source)
            policy_add_members(search->policy, hit->source, search->sources);
    bitset_and(search->sources, forbidden->pairs.sources);
    size_t own = 0;
    EACH_BIT (source, search->sources) {
        while (own < search->first_attribute_hit && search->hits.items[own].source < source)
            own++;
        expand_source(search, forbidden, source, own, found);
        if (found->count > LIMIT_FINDINGS)
            return false;
    }
    return true;
}
