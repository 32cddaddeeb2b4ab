#include "statements/declared_types.h"

#include "statements/resolved_access.h"

/* A binary policy keeps an id in 16 bits. Some room stays for the platform's technical debt. */
enum { MOST_IDS = 65000 };

static void number_symbols(Arena *arena, Policy *policy, const Statements *statements,
                           SymbolKind kind) {
    EACH (symbol, statements->symbols) {
        if ((*symbol)->kind != kind)
            continue;
        PolicyType *type = &policy->types[policy->id_count];
        *type = (PolicyType){.name = (*symbol)->name->name, .id = policy->id_count++};
        if (kind == SYMBOL_ATTRIBUTE)
            type->members = bitset_new(arena, policy->type_count);
        map_put(arena, &policy->types_by_name, type->name, type);
    }
}

static bool add_alias(Arena *arena, Policy *policy, const Statements *statements,
                      const Symbol *alias) {
    const Symbol *type = statements_lookup(statements, alias->memberships.items[0].members);
    if (alias->memberships.count != 1 || type->kind != SYMBOL_TYPE)
        return false;
    map_put(arena, &policy->types_by_name, alias->name->name,
            map_get(&policy->types_by_name, type->name->name));
    return true;
}

static bool add_members(Policy *policy, const Symbol *symbol) {
    Bitset *members = policy->types[policy_find_id(policy, symbol->name->name)].members;
    EACH (membership, symbol->memberships) {
        TypeId type = policy_find_type(policy, membership->members->name);
        if (!members || type == NO_ID)
            return false;
        bitset_add(members, type);
    }
    return true;
}

/* As libsepol keeps them: of one file system, the longest path comes first. */
static int compare_labels(const void *first, const void *second) {
    const GenfsLabel *a = *(const GenfsLabel *const *)first;
    const GenfsLabel *b = *(const GenfsLabel *const *)second;
    int order = strcmp(a->file_system, b->file_system);
    order = order ? order : COMPARE(strlen(b->path), strlen(a->path));
    return order ? order : COMPARE(a, b);
}

static bool add_labels(Arena *arena, Policy *policy, const Statements *statements) {
    LIST(const GenfsLabel *) labels = {0};
    EACH (label, statements->genfs_labels)
        PUSH(arena, labels, label);
    SORT(labels, compare_labels);
    EACH (label, labels) {
        TypeId type = policy_find_type(policy, (*label)->type->name);
        if (type == NO_ID)
            return false;
        PUSH(arena, policy->genfs, {(*label)->file_system, (*label)->path, type});
    }
    return true;
}

static bool add_types(Arena *arena, Policy *policy, const Statements *statements) {
    policy->types = NEW_ARRAY(arena, PolicyType, statements->symbols.count);
    number_symbols(arena, policy, statements, SYMBOL_TYPE);
    policy->type_count = policy->id_count;
    number_symbols(arena, policy, statements, SYMBOL_ATTRIBUTE);
    EACH (symbol, statements->symbols)
        if ((*symbol)->kind == SYMBOL_UNDECLARED)
            return false;
    EACH (symbol, statements->symbols)
        if ((*symbol)->kind == SYMBOL_ALIAS && !add_alias(arena, policy, statements, *symbol))
            return false;
    EACH (symbol, statements->symbols)
        if ((*symbol)->kind != SYMBOL_ALIAS && !add_members(policy, *symbol))
            return false;
    EACH (statement, statements->permissive) {
        if (statements_lookup(statements, statement->type)->kind != SYMBOL_TYPE)
            return false;
        policy->types[policy_find_type(policy, statement->type->name)].is_permissive = true;
    }
    return policy->id_count <= MOST_IDS;
}

Policy *policy_of_types(Arena *arena, const Statements *statements) {
    Policy *policy = NEW(arena, Policy);
    return add_types(arena, policy, statements) && add_labels(arena, policy, statements) ? policy
                                                                                         : NULL;
}

typedef struct {
    struct {
        TypeId source, target;
        ClassId class_id;
        uint32_t file_name; /* the index of its name, plus one; or 0 */
    } key;
    TypeId result;
} SingleTransition;

typedef struct {
    Arena *arena;
    ClassId process;
    Map by_key;
    LIST(DomainTransition) of_domains;
} Transitions;

static bool add_transition(Transitions *all, SingleTransition single) {
    const SingleTransition *earlier =
        map_find(&all->by_key, (const char *)&single.key, sizeof single.key);
    if (earlier)
        return earlier->result == single.result && !single.key.file_name;
    SingleTransition *kept = arena_copy(all->arena, &single, sizeof single);
    *map_slot(all->arena, &all->by_key, (const char *)&kept->key, sizeof kept->key) = kept;
    if (single.key.class_id == all->process && !single.key.file_name)
        PUSH(all->arena, all->of_domains, {single.key.source, single.key.target, single.result});
    return true;
}

static bool add_rule(Transitions *all, Resolver *resolver, const Transition *rule) {
    enum { MOST_TRANSITIONS = 1000000 };
    TypeId result = policy_find_type(resolver->policy, rule->result->name);
    uint32_t file_name =
        rule->file_name ? expr_name(resolver->pool, span_of(rule->file_name))->index + 1 : 0;
    const Bitset *classes = evaluate_classes(resolver, rule->classes);
    const Bitset *sources = resolver_types(resolver, rule->source);
    const Bitset *targets = resolver_types(resolver, rule->target);
    EACH_BIT (class_id, classes)
        EACH_BIT (source, sources)
            EACH_BIT (target, targets)
                if (all->by_key.count > MOST_TRANSITIONS ||
                    !add_transition(
                        all, (SingleTransition){{source, target, class_id, file_name}, result}))
                    return false;
    return result != NO_ID;
}

bool policy_take_transitions(Run *run, Policy *policy, const Statements *statements) {
    Resolver *resolver = resolver_new(run, statements->pool, policy, NULL);
    Transitions all = {.arena = run->arena, .process = policy_find_class(policy, "process")};
    EACH (rule, statements->transitions)
        if (!add_rule(&all, resolver, rule))
            return false;
    policy->transitions.items = all.of_domains.items;
    policy->transitions.count = all.of_domains.count;
    return true;
}
