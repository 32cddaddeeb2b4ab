#include "statements/granted_rules.h"

#include "policy/rule_index.h"
#include "statements/resolved_access.h"
#include "statements/set_evaluation.h"

enum { MOST_IDS = 4, WORDS_PER_DRIVER = 4 };

/* A set of types, as the ids whose members make it up. */
typedef struct {
    TypeId ids[MOST_IDS];
    uint32_t count;
} TypeIds;

typedef struct {
    Arena *arena;
    Policy *policy;
    Resolver *resolver;
    LIST(PolicyType) types;
    Map unnamed; /* the ids of the new attributes, by their members */
    Bitset *numbers;
    LIST(ExtendedRule) drivers; /* of the statement in hand: its numbers, with no types or class */
    LooseRules rules;
} Table;

static TypeId unnamed_attribute(Table *table, const Bitset *members) {
    void **slot = map_slot(table->arena, &table->unnamed, (const char *)members->words,
                           members->word_count * sizeof members->words[0]);
    if (!*slot) {
        TypeId id = (TypeId)table->types.count;
        PUSH(table->arena, table->types, {"", (Bitset *)members, id, false});
        *slot = arena_copy(table->arena, &id, sizeof id);
    }
    return *(const TypeId *)*slot;
}

/* `self` adds no id. */
static TypeIds ids_of(Table *table, const Expr *set) {
    TypeIds found = {0};
    const Expr *const *items = set->kind == EXPR_UNION ? set->items : &set;
    uint32_t count = set->kind == EXPR_UNION ? set->count : 1;
    for (uint32_t i = 0; i < count; i++) {
        if (items[i]->kind == EXPR_SELF)
            continue;
        TypeId id = items[i]->kind == EXPR_NAME ? resolver_id(table->resolver, items[i]) : NO_ID;
        if (id == NO_ID || found.count == MOST_IDS)
            return (TypeIds){{unnamed_attribute(table, resolver_types(table->resolver, set))}, 1};
        found.ids[found.count++] = id;
    }
    return found;
}

static void split_by_driver(Table *table, const Access *access) {
    table->drivers.count = 0;
    bitset_clear(table->numbers);
    add_expression(&(Universe){.arena = table->arena, .size = EXTENDED_VALUE_COUNT},
                   access->permissions, table->numbers);
    for (size_t driver = 0; driver < table->numbers->word_count / WORDS_PER_DRIVER; driver++) {
        const uint64_t *words = &table->numbers->words[driver * WORDS_PER_DRIVER];
        if (!(words[0] | words[1] | words[2] | words[3]))
            continue;
        ExtendedRule rule = {.kind = (uint8_t)access->extended, .driver = (uint8_t)driver};
        if ((words[0] & words[1] & words[2] & words[3]) == UINT64_MAX) {
            /* Whole drivers share one rule, or a complement would make 256 of them. */
            if (!table->drivers.count ||
                !table->drivers.items[table->drivers.count - 1].is_whole_drivers)
                PUSH(table->arena, table->drivers, {.kind = rule.kind, .is_whole_drivers = true});
            table->drivers.items[table->drivers.count - 1].bits[driver / 32] |= 1U << driver % 32;
            continue;
        }
        for (size_t i = 0; i < COUNT_OF(rule.bits); i++)
            rule.bits[i] = (uint32_t)(words[i / 2] >> (i % 2 * 32));
        PUSH(table->arena, table->drivers, rule);
    }
}

static void add_pair(Table *table, const Access *access, TypeId source, TypeId target) {
    const ResolvedAccess *classes = resolver_access(table->resolver, access);
    EACH (class, *classes) {
        if (!access->extended) {
            PUSH(table->arena, table->rules.allowed,
                 {class->class_id, source, {target, class->permissions}});
            continue;
        }
        EACH (rule, table->drivers) {
            rule->source = source;
            rule->target = target;
            rule->class_id = (uint16_t) class->class_id;
            PUSH(table->arena, table->rules.extended, *rule);
        }
    }
}

static void add_grant(Table *table, const AccessStatement *grant) {
    if (grant->access->extended)
        split_by_driver(table, grant->access);
    TypeIds sources = ids_of(table, grant->source);
    TypeIds targets = ids_of(table, grant->target);
    bool has_self = expr_has_self(grant->target);
    for (const TypeId *source = sources.ids; source < sources.ids + sources.count; source++) {
        for (uint32_t i = 0; i < targets.count; i++)
            add_pair(table, grant->access, *source, targets.ids[i]);
        if (has_self && *source < table->policy->type_count)
            add_pair(table, grant->access, *source, *source);
        else if (has_self)
            EACH_BIT (type, table->types.items[*source].members)
                add_pair(table, grant->access, type, type);
    }
}

void policy_take_grants(Run *run, Policy *policy, const Statements *statements) {
    Arena *arena = run->arena;
    Table table = {.arena = arena,
                   .policy = policy,
                   .resolver = resolver_new(run, statements->pool, policy, NULL),
                   .types = {.items = policy->types, .count = policy->id_count},
                   .numbers = bitset_new(arena, EXTENDED_VALUE_COUNT)};
    table.rules.allowed.capacity = 3 * statements->grants.count;
    table.rules.allowed.items = NEW_ARRAY(arena, KeyedRule, table.rules.allowed.capacity);
    EACH (grant, statements->grants)
        add_grant(&table, grant);
    policy->types = table.types.items;
    policy->id_count = (uint32_t)table.types.count;
    policy_set_rules(arena, policy, &table.rules);
}
