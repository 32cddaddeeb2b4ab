#include "explain/explain_labels.h"

#include "analysis/label_places.h"
#include "base/path.h"
#include "base/pattern.h"
#include "explain/type_attributes.h"
#include "labels/path_order.h"

static const char *const MANAGER_CLASSES[CONTEXTS_KIND_COUNT] = {
    [SERVICE_CONTEXTS] = "service_manager",
    [HWSERVICE_CONTEXTS] = "hwservice_manager",
    [VNDSERVICE_CONTEXTS] = "service_manager",
};

static Record *record_of_label(Arena *arena, const Label *label, ContextsKind kind) {
    Record *record = record_new(arena,
                                format(arena, "%s %s%s%s", label->name, or_empty(label->file_kind),
                                       label->file_kind ? " " : "", label->type),
                                label->where);
    record_text(record, "name", NULL, label->name);
    record_text(record, "file_kind", NULL, label->file_kind);
    record_text(record, "type", NULL, label->type);
    record_text(record, "contexts", NULL, CONTEXTS_NAMES[kind]);
    return record;
}

static Record *record_of_genfs(Arena *arena, const GenfsLabel *label) {
    Record *record = record_new(
        arena,
        format(arena, "genfscon %s %s %s", label->file_system, label->path, label->type->name),
        label->where);
    record_text(record, "name", NULL, label->path);
    record_text(record, "file_system", NULL, label->file_system);
    record_text(record, "type", NULL, label->type->name);
    return record;
}

static Record *start_record(Arena *arena, const char *kind, const char *name) {
    Record *record = record_new(arena, format(arena, "%s %s", kind, name), (Location){0});
    record_text(record, "kind", NULL, kind);
    record_text(record, "name", NULL, name);
    return record;
}

/* The kernel labels these file systems, by the longest genfscon that starts the path. */
static const GenfsEntry *genfs_entry(const Policy *policy, const char *path) {
    static const char *const mounts[][2] = {{"/sys/kernel/debug/tracing", "tracefs"},
                                            {"/sys/kernel/tracing", "tracefs"},
                                            {"/sys/kernel/debug", "debugfs"},
                                            {"/sys/fs/bpf", "bpf"},
                                            {"/sys/fs/pstore", "pstore"},
                                            {"/sys/fs/selinux", "selinuxfs"},
                                            {"/sys/fs/cgroup", "cgroup2"},
                                            {"/sys", "sysfs"},
                                            {"/proc", "proc"},
                                            {"/config", "configfs"}};
    size_t mount = 0;
    while (mount < COUNT_OF(mounts) && !path_below(mounts[mount][0], path))
        mount++;
    if (mount == COUNT_OF(mounts))
        return NULL;
    const char *inside = path[strlen(mounts[mount][0])] ? path + strlen(mounts[mount][0]) : "/";
    const GenfsEntry *best = NULL;
    EACH (entry, policy->genfs)
        if (equal(entry->file_system, mounts[mount][1]) && starts_with(inside, entry->path) &&
            (!best || strlen(entry->path) > strlen(best->path)))
            best = entry;
    return best;
}

static Record *genfs_record(Analysis *analysis, const GenfsEntry *entry) {
    const Expr *type = expr_name(resolver_pool(analysis->resolver),
                                 span_of(policy_name(analysis->policy, entry->type)));
    return record_of_genfs(analysis->arena, &(GenfsLabel){entry->file_system, entry->path, type,
                                                          genfs_location(analysis, entry)});
}

static void add_transitions(Analysis *analysis, Record *record, TypeId type) {
    Arena *arena = analysis->arena;
    const Policy *policy = analysis->policy;
    Bitset *domains = bitset_new(arena, policy->type_count);
    EACH (transition, policy->transitions)
        if (transition->executable == type)
            bitset_add(domains, transition->domain);
    Records records = {0};
    EACH_BIT (domain, domains) {
        Bitset *sources = bitset_new(arena, policy->type_count);
        EACH (transition, policy->transitions)
            if (transition->executable == type && transition->domain == domain)
                bitset_add(sources, transition->source);
        Strings names = policy_sorted_names(arena, policy, sources);
        Record *start = record_new(arena,
                                   format(arena, "%s, when %s runs it", policy_name(policy, domain),
                                          join_some(arena, &names, 3)),
                                   transition_location(analysis, bitset_next(sources, 0), type));
        record_text(start, "domain", NULL, policy_name(policy, domain));
        record_names(start, "from", NULL, names);
        PUSH(arena, records, start);
    }
    TypeId of_init = policy_transition(policy, policy_find_type(policy, "init"), type);
    record_text(record, "domain", NULL, of_init == NO_ID ? NULL : policy_name(policy, of_init));
    if (records.count)
        record_children(record, "transitions", "starts in", records);
    else if (bitset_has(resolver_named(analysis->resolver, "exec_type"), type))
        record_text(record, "note", "starts in",
                    "the domain of whoever runs it, as it has no transition");
}

static TypeId add_type(Analysis *analysis, Record *record, const char *name) {
    TypeId type = policy_find_type(analysis->policy, name);
    record_text(record, "type", "type", name);
    if (type == NO_ID)
        record_text(record, "problem", "problem", "the policy has no such type");
    else
        explain_attributes(analysis, record, type);
    return type;
}

/* Where something other than file_contexts and genfscon gives the label. */
static const char *other_labeller(Run *run, const char *path) {
    static const char *const places[][2] = {
        {"/proc/([0-9]+|self|thread-self)(/(?!net\\b).*)?",
         "the files of a process have that process's domain as their type"},
        {"/apex/[^/]+/.+", "an APEX labels its files by its own file_contexts, which is not read"},
        {"/data/(data|user(_de)?/[0-9]+)/[^/]+(/.*)?",
         "an app's folder gets the type= of its seapp_contexts entry, usually app_data_file"}};
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if (pattern_matches_once(run, span_of(places[i][0]), path, (Location){0}))
            return places[i][1];
    return NULL;
}

Record *explain_path(Analysis *analysis, const char *path) {
    Arena *arena = analysis->arena;
    const Device *device = analysis->device;
    path = path_normalize(arena, path);
    Labels labels = labels_matching(analysis->run, &device->labels.of_kind[FILE_CONTEXTS], path,
                                    NULL, SIZE_MAX);
    const GenfsEntry *genfs = genfs_entry(analysis->policy, path);
    if (!genfs && !device->contexts_files[FILE_CONTEXTS].count)
        run_set_error(analysis->run, (Location){0},
                      "the input has no file_contexts; give a device folder or sources");
    Record *record = start_record(arena, "path", path);
    const char *labeller = other_labeller(analysis->run, path);
    if (labeller) {
        record_text(record, "note", "entry", format(arena, "none applies: %s", labeller));
        return analysis->run->error ? NULL : record;
    }
    Records entries = {0};
    /* Of the kernel's file systems, init relabels only what lies below /sys. */
    bool genfs_wins = genfs && (!labels.count || !starts_with(path, "/sys/"));
    if (genfs_wins)
        PUSH(arena, entries, genfs_record(analysis, genfs));
    EACH (label, labels)
        PUSH(arena, entries, record_of_label(arena, *label, FILE_CONTEXTS));
    if (genfs && !genfs_wins)
        PUSH(arena, entries, genfs_record(analysis, genfs));
    if (!entries.count) {
        record_text(record, "note", "entry", "none matches");
        return analysis->run->error ? NULL : record;
    }
    record_child(record, "entry", "entry", entries.items[0]);
    if (!genfs_wins && labels.items[0]->file_kind)
        record_text(record, "file_kind", "only for the file kind", labels.items[0]->file_kind);
    record_children(record, "shadowed", "shadows",
                    (Records){.items = entries.items + 1, .count = entries.count - 1});
    TypeId type =
        add_type(analysis, record,
                 genfs_wins ? policy_name(analysis->policy, genfs->type) : labels.items[0]->type);
    if (type != NO_ID)
        add_transitions(analysis, record, type);
    return analysis->run->error ? NULL : record;
}

/* hwservice_contexts names a HIDL service without its version and its instance. */
static const char *key_of(Arena *arena, const char *name) {
    const char *interface = strstr(name, "::");
    if (!interface)
        return name;
    return format(arena, "%.*s%.*s", (int)strcspn(name, "@:"), name, (int)strcspn(interface, "/"),
                  interface);
}

static const Label *own_entry(Analysis *analysis, ContextsKind kind, const char *name) {
    const Label *label =
        labels_find_service(&analysis->device->labels.of_kind[kind], key_of(analysis->arena, name));
    return label && !equal(label->name, "*") ? label : NULL;
}

Records service_entries(Analysis *analysis, const char *name) {
    Records records = {0};
    for (ContextsKind kind = SERVICE_CONTEXTS; kind <= VNDSERVICE_CONTEXTS; kind++) {
        const Label *label = own_entry(analysis, kind, name);
        if (label)
            PUSH(analysis->arena, records, record_of_label(analysis->arena, label, kind));
    }
    return records;
}

Strings service_instances(Analysis *analysis, const char *interface) {
    const char *start = format(analysis->arena, "%s/", interface);
    Strings names = {0};
    for (ContextsKind kind = SERVICE_CONTEXTS; kind <= VNDSERVICE_CONTEXTS; kind++)
        EACH (label, analysis->device->labels.of_kind[kind])
            if ((*label)->type && starts_with((*label)->name, start) &&
                !strings_contain(&names, (*label)->name))
                PUSH(analysis->arena, names, (*label)->name);
    return names;
}

static Strings service_users(Analysis *analysis, ContextsKind kind, TypeId type,
                             const char *permission) {
    const Policy *policy = analysis->policy;
    ClassId class_id = policy_find_class(policy, MANAGER_CLASSES[kind]);
    return policy_sorted_names(
        analysis->arena, policy,
        policy_sources(analysis->arena, policy, type, class_id,
                       policy_find_permission(policy, class_id, permission)));
}

Record *explain_service(Analysis *analysis, const char *name) {
    Arena *arena = analysis->arena;
    ContextsKind kind = strstr(name, "::") ? HWSERVICE_CONTEXTS : SERVICE_CONTEXTS;
    for (ContextsKind other = VNDSERVICE_CONTEXTS; other >= SERVICE_CONTEXTS; other--)
        kind = own_entry(analysis, other, name) ? other : kind;
    if (!analysis->device->contexts_files[kind].count) {
        run_set_error(analysis->run, (Location){0},
                      "'%s' looks like a service, but the input has no %s", name,
                      CONTEXTS_NAMES[kind]);
        return NULL;
    }
    Record *record = start_record(arena, "service", name);
    const Label *label =
        labels_find_service(&analysis->device->labels.of_kind[kind], key_of(arena, name));
    if (label)
        record_child(record, "entry", "entry", record_of_label(arena, label, kind));
    if (!label || equal(label->name, "*"))
        record_text(
            record, "note", "note",
            format(arena, "it has no entry of its own; give it one in %s", CONTEXTS_NAMES[kind]));
    Records entries = service_entries(analysis, name);
    if (entries.count > 1)
        record_children(record, "others", "for other service managers",
                        (Records){.items = entries.items + 1, .count = entries.count - 1});
    TypeId type = label ? add_type(analysis, record, label->type) : NO_ID;
    if (type != NO_ID) {
        record_names(record, "servers", "may add", service_users(analysis, kind, type, "add"));
        record_names(record, "clients", "may find", service_users(analysis, kind, type, "find"));
    }
    return record;
}

void explain_labels_of_type(Analysis *analysis, Record *record, TypeId type) {
    Arena *arena = analysis->arena;
    Records paths = {0};
    Records services = {0};
    for (ContextsKind kind = FILE_CONTEXTS; kind < CONTEXTS_KIND_COUNT; kind++)
        EACH (label, analysis->device->labels.of_kind[kind])
            if (policy_find_type(analysis->policy, or_empty((*label)->type)) == type)
                PUSH(arena, *(kind == FILE_CONTEXTS ? &paths : &services),
                     record_of_label(arena, *label, kind));
    EACH (entry, analysis->policy->genfs)
        if (entry->type == type)
            PUSH(arena, paths, genfs_record(analysis, entry));
    if (paths.count)
        record_children(record, "paths", "paths", paths);
    if (services.count)
        record_children(record, "service_names", "services", services);
}
