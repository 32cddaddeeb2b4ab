#include "check/advice.h"
#include "check/answer.h"
#include "properties/values.h"

static Records entry_records(Arena *arena, const ContextEntries *entries,
                             const ContextEntry *except) {
    Records records = {0};
    EACH (entry, *entries)
        if (*entry != except)
            PUSH(arena, records, record_of_entry(arena, *entry));
    return records;
}

/* Reading takes `read` itself: getattr, map or open alone give no value. */
static Permissions read_permission(const Checker *checker) {
    return policy_find_permission(checker->policy, checker->device->property_access.read_class,
                                  "read");
}

void explain_users(Checker *checker, Record *record, TypeId type) {
    const Device *device = checker->device;
    const Policy *policy = checker->policy;
    Arena *arena = checker->arena;
    record_names(
        record, "readers", "may read",
        policy_sorted_names(arena, policy,
                            policy_sources(arena, policy, type, device->property_access.read_class,
                                           read_permission(checker))));
    record_names(
        record, "writers", "may set",
        policy_sorted_names(arena, policy,
                            policy_sources(arena, policy, type, device->property_access.set_class,
                                           device->property_access.set_permission)));
}

static const char *scope_of(Checker *checker, const char *owner, TypeId type) {
    static const char *const scopes[] = {"public", "restricted", "internal"};
    for (size_t i = 0; owner && i < COUNT_OF(scopes); i++)
        if (bitset_has(
                resolver_named(checker->resolver,
                               format(checker->arena, "%s_%s_property_type", owner, scopes[i])),
                type))
            return scopes[i];
    return NULL;
}

static void add_attributes(Checker *checker, Record *record, TypeId type) {
    const Policy *policy = checker->policy;
    Strings names = {0};
    for (TypeId id = policy->type_count; id < policy->id_count; id++)
        if (policy_covers(policy, id, type) && !strstr(policy_name(policy, id), "_typeattr_"))
            PUSH(checker->arena, names, policy_name(policy, id));
    /* Compiling drops some; the versioned and the generated ones say nothing to a reader. */
    const Statements *cil = checker->device->policy.definitions;
    if (cil) {
        EACH (symbol, cil->symbols) {
            const char *name = (*symbol)->name->name;
            if ((*symbol)->kind == SYMBOL_ATTRIBUTE && !(*symbol)->definition.count &&
                !((*symbol)->is_expanded && is_digit(name[strlen(name) - 1])) &&
                policy_find_id(policy, name) == NO_ID &&
                resolver_has(checker->resolver, (*symbol)->name, type))
                PUSH(checker->arena, names, name);
        }
    }
    strings_sort(&names);
    record_names(record, "attributes", "attributes", names);
}

static void describe_property_type(Checker *checker, Record *record, TypeId type) {
    const char *owner = type_owner(checker, policy_name(checker->policy, type));
    record_text(record, "owner", "owner", owner);
    record_text(record, "scope", "scope", scope_of(checker, owner, type));
    add_attributes(checker, record, type);
    explain_users(checker, record, type);
}

static Record *start_record(Checker *checker, const char *kind, const char *name) {
    const Symbol *symbol =
        equal(kind, "property") ? NULL : statements_find(checker->device->policy.statements, name);
    Record *record = record_new(checker->arena, format(checker->arena, "%s %s", kind, name),
                                symbol ? symbol->declared : (Location){0});
    record_text(record, "kind", NULL, kind);
    record_text(record, "name", NULL, name);
    return record;
}

static Record *explain_property(Checker *checker, const char *name) {
    Arena *arena = checker->arena;
    const PropertyContexts *contexts = checker->device->property_contexts;
    ContextMatch match = contexts_lookup(contexts, name);
    ContextEntries matching = contexts_matching(arena, contexts, name);
    Record *record = start_record(checker, "property", name);
    record_child(record, "entry", "entry", record_of_entry(arena, match.entry));
    if (!match.entry)
        record_text(record, "note", "entry", "none matches, so it has init's default label");
    record_children(record, "shadowed", "shadows", entry_records(arena, &matching, match.entry));
    record_text(record, "type", "type", match.type);
    record_text(record, "value_type", "value type", match.value_type);
    TypeId type = policy_find_type(checker->policy, match.type);
    if (type == NO_ID)
        record_text(record, "problem", "problem",
                    "the policy has no such type, so no domain may use the property");
    else
        describe_property_type(checker, record, type);
    return record;
}

static Record *explain_type(Checker *checker, TypeId type) {
    const char *name = policy_name(checker->policy, type);
    Record *record = start_record(checker, "type", name);
    const ContextEntries *labels = contexts_of_type(checker->device->property_contexts, name);
    record_children(record, "labels", "labels", entry_records(checker->arena, labels, NULL));
    if (labels->count || bitset_has(resolver_named(checker->resolver, "property_type"), type)) {
        describe_property_type(checker, record, type);
    } else {
        record_text(record, "note", "note", "this is not a property type");
        add_attributes(checker, record, type);
    }
    return record;
}

static Strings usable_properties(Checker *checker, TypeId domain, ClassId class_id,
                                 Permissions permissions) {
    Bitset *types = policy_targets(checker->arena, checker->policy, domain, class_id, permissions);
    bitset_and(types, resolver_named(checker->resolver, "property_type"));
    return policy_sorted_names(checker->arena, checker->policy, types);
}

static Record *explain_domain(Checker *checker, TypeId domain) {
    const Device *device = checker->device;
    Record *record = start_record(checker, "domain", policy_name(checker->policy, domain));
    record_text(record, "side", "side",
                bitset_has(resolver_named(checker->resolver, "coredomain"), domain) ? "core"
                                                                                    : "vendor");
    add_attributes(checker, record, domain);
    record_names(record, "reads", "may read",
                 usable_properties(checker, domain, device->property_access.read_class,
                                   read_permission(checker)));
    record_names(record, "sets", "may set",
                 usable_properties(checker, domain, device->property_access.set_class,
                                   device->property_access.set_permission));
    explain_processes(checker, record, domain);
    return record;
}

Record *explain_name(Checker *checker, const char *name) {
    Arena *arena = checker->arena;
    const Device *device = checker->device;
    TypeId type = policy_find_type(checker->policy, name);
    if (type != NO_ID)
        return bitset_has(resolver_named(checker->resolver, "domain"), type)
                   ? explain_domain(checker, type)
                   : explain_type(checker, type);
    if (resolver_knows(checker->resolver, name)) {
        Record *record = start_record(checker, "attribute", name);
        record_names(
            record, "members", "members",
            policy_sorted_names(arena, checker->policy, resolver_named(checker->resolver, name)));
        return record;
    }
    /* A word with no dot and no entry is far likelier a misspelt type than a property. */
    bool has_entry = contexts_lookup(device->property_contexts, name).entry != NULL;
    if (!has_entry && !strchr(name, '.')) {
        MissingNames missing = {0};
        resolver_missing_types(checker->resolver,
                               expr_name(resolver_pool(checker->resolver), span_of(name)),
                               &missing);
        EACH (lacking, missing)
            run_set_error(checker->run, (Location){0},
                          "the device has no type, domain or property entry named '%s'%s", name,
                          resolver_suggest(checker->resolver, *lacking));
    } else if (!has_entry && !device_knows_labels(device)) {
        run_set_error(
            checker->run, (Location){0},
            "to explain a property name, give the platform's property_contexts too (--contexts)");
    } else if (!has_entry && !property_name_is_legal(name) && !starts_with(name, "ctl.")) {
        run_set_error(checker->run, (Location){0}, "'%s' is not a legal property name", name);
    }
    return checker->run->error ? NULL : explain_property(checker, name);
}
