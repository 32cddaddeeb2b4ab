#include "explain/explain.h"

#include "analysis/property_owner.h"
#include "explain/explain_labels.h"
#include "explain/explain_processes.h"
#include "explain/property_users.h"
#include "explain/type_attributes.h"
#include "properties/values.h"
#include "statements/missing_names.h"

static Records entry_records(Arena *arena, const ContextEntries *entries,
                             const ContextEntry *except) {
    Records records = {0};
    EACH (entry, *entries)
        if (*entry != except)
            PUSH(arena, records, record_of_entry(arena, *entry));
    return records;
}

static const char *scope_of(Analysis *analysis, const char *owner, TypeId type) {
    static const char *const scopes[] = {"public", "restricted", "internal"};
    for (size_t i = 0; owner && i < COUNT_OF(scopes); i++)
        if (bitset_has(
                resolver_named(analysis->resolver,
                               format(analysis->arena, "%s_%s_property_type", owner, scopes[i])),
                type))
            return scopes[i];
    return NULL;
}

static void describe_property_type(Analysis *analysis, Record *record, TypeId type) {
    const char *owner = type_owner(analysis, policy_name(analysis->policy, type));
    record_text(record, "owner", "owner", owner);
    record_text(record, "scope", "scope", scope_of(analysis, owner, type));
    explain_attributes(analysis, record, type);
    explain_users(analysis, record, type);
}

static Record *start_record(Analysis *analysis, const char *kind, const char *name) {
    const Symbol *symbol =
        equal(kind, "property") ? NULL : statements_find(analysis->device->policy.statements, name);
    Record *record = record_new(analysis->arena, format(analysis->arena, "%s %s", kind, name),
                                symbol ? symbol->declared : (Location){0});
    record_text(record, "kind", NULL, kind);
    record_text(record, "name", NULL, name);
    return record;
}

static Record *explain_property(Analysis *analysis, const char *name) {
    Arena *arena = analysis->arena;
    const PropertyContexts *contexts = analysis->device->property_contexts;
    ContextMatch match = contexts_lookup(contexts, name);
    ContextEntries matching = contexts_matching(arena, contexts, name);
    Record *record = start_record(analysis, "property", name);
    record_child(record, "entry", "entry", record_of_entry(arena, match.entry));
    if (!match.entry)
        record_text(record, "note", "entry", "none matches, so it has init's default label");
    record_children(record, "shadowed", "shadows", entry_records(arena, &matching, match.entry));
    record_text(record, "type", "type", match.type);
    record_text(record, "value_type", "value type", match.value_type);
    TypeId type = policy_find_type(analysis->policy, match.type);
    if (type == NO_ID)
        record_text(record, "problem", "problem",
                    "the policy has no such type, so no domain may use the property");
    else
        describe_property_type(analysis, record, type);
    explain_uses(analysis, record, name, match.type);
    return record;
}

static Record *explain_type(Analysis *analysis, TypeId type) {
    const char *name = policy_name(analysis->policy, type);
    Record *record = start_record(analysis, "type", name);
    const ContextEntries *labels = contexts_of_type(analysis->device->property_contexts, name);
    record_children(record, "labels", "labels", entry_records(analysis->arena, labels, NULL));
    if (labels->count || bitset_has(resolver_named(analysis->resolver, "property_type"), type)) {
        describe_property_type(analysis, record, type);
        explain_uses(analysis, record, NULL, name);
    } else {
        record_text(record, "note", "note", "this is not a property type");
        explain_attributes(analysis, record, type);
        explain_labels_of_type(analysis, record, type);
    }
    return record;
}

static Strings usable_properties(Analysis *analysis, TypeId domain, ClassId class_id,
                                 Permissions permissions) {
    Bitset *types =
        policy_targets(analysis->arena, analysis->policy, domain, class_id, permissions);
    bitset_and(types, resolver_named(analysis->resolver, "property_type"));
    return policy_sorted_names(analysis->arena, analysis->policy, types);
}

static Record *explain_domain(Analysis *analysis, TypeId domain) {
    const Device *device = analysis->device;
    Record *record = start_record(analysis, "domain", policy_name(analysis->policy, domain));
    record_text(record, "side", "side",
                bitset_has(resolver_named(analysis->resolver, "coredomain"), domain) ? "core"
                                                                                     : "vendor");
    explain_attributes(analysis, record, domain);
    record_names(record, "reads", "may read",
                 usable_properties(analysis, domain, device->property_access.read_class,
                                   read_permission(analysis)));
    record_names(record, "sets", "may set",
                 usable_properties(analysis, domain, device->property_access.set_class,
                                   device->property_access.set_permission));
    explain_processes(analysis, record, domain);
    return record;
}

static Record *explain_in_policy(Analysis *analysis, const char *name) {
    Arena *arena = analysis->arena;
    const Device *device = analysis->device;
    TypeId type = policy_find_type(analysis->policy, name);
    if (type != NO_ID)
        return bitset_has(resolver_named(analysis->resolver, "domain"), type)
                   ? explain_domain(analysis, type)
                   : explain_type(analysis, type);
    if (resolver_knows(analysis->resolver, name)) {
        Record *record = start_record(analysis, "attribute", name);
        record_names(
            record, "members", "members",
            policy_sorted_names(arena, analysis->policy, resolver_named(analysis->resolver, name)));
        return record;
    }
    /* A word with no dot and no entry is far likelier a misspelt type than a property. */
    bool has_entry = contexts_lookup(device->property_contexts, name).entry != NULL;
    if (!has_entry && !strchr(name, '.')) {
        MissingNames missing = {0};
        resolver_missing_types(analysis->resolver,
                               expr_name(resolver_pool(analysis->resolver), span_of(name)),
                               &missing);
        EACH (lacking, missing)
            run_set_error(analysis->run, (Location){0},
                          "the device has no type, domain or property entry named '%s'%s", name,
                          resolver_suggest(analysis->resolver, *lacking));
    } else if (!has_entry && !device_knows_labels(device)) {
        run_set_error(
            analysis->run, (Location){0},
            "to explain a property name, give the platform's property_contexts too (--contexts)");
    } else if (!has_entry && !property_name_is_legal(name) && !starts_with(name, "ctl.")) {
        run_set_error(analysis->run, (Location){0}, "'%s' is not a legal property name", name);
    }
    return analysis->run->error ? NULL : explain_property(analysis, name);
}

static bool starts_at_root_folder(const char *name) {
    static const char *const folders[] = {"system/", "system_ext/", "product/", "vendor/",
                                          "odm/",    "apex/",       "data/",    "dev/",
                                          "sys/",    "proc/",       "mnt/",     "metadata/"};
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        if (starts_with(name, folders[i]))
            return true;
    return false;
}

static Record *explain_interface(Analysis *analysis, const char *name, const Strings *instances) {
    Record *record = explain_service(analysis, instances->items[0]);
    if (record && instances->count > 1)
        record_names(record, "instances", format(analysis->arena, "instances of %s", name),
                     *instances);
    return record;
}

/* Services share their names with types and with properties, and the more specific answer wins. */
Record *explain_name(Analysis *analysis, const char *name) {
    if (name[0] == '/')
        return explain_path(analysis, name);
    Records services = service_entries(analysis, name);
    const ContextEntry *entry = contexts_lookup(analysis->device->property_contexts, name).entry;
    bool is_known = resolver_knows(analysis->resolver, name) || (entry && equal(entry->name, name));
    bool has_service_form = !starts_with(name, "ctl.") && (strchr(name, '/') || strstr(name, "::"));
    if (!services.count && starts_at_root_folder(name))
        return explain_path(analysis, format(analysis->arena, "/%s", name));
    if (!is_known && (services.count || has_service_form))
        return explain_service(analysis, name);
    Strings instances = service_instances(analysis, name);
    if (!is_known && instances.count)
        return explain_interface(analysis, name, &instances);
    Records apps = package_entries(analysis, name);
    if (!is_known && !entry && apps.count) {
        Record *record = start_record(analysis, "package", name);
        record_children(record, "apps", "entries", apps);
        return record;
    }
    Record *record = explain_in_policy(analysis, name);
    if (record && services.count)
        record_children(record, "service", "also a service", services);
    return record;
}
