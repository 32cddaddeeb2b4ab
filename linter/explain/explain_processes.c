#include "explain/explain_processes.h"

#include <strings.h>

static Records executables(Analysis *analysis, const Bitset *entrypoints) {
    Arena *arena = analysis->arena;
    Records records = {0};
    EACH (slot, analysis->device->labels.of_kind[FILE_CONTEXTS]) {
        const Label *label = *slot;
        if (!bitset_has(entrypoints, policy_find_type(analysis->policy, or_empty(label->type))))
            continue;
        Record *record =
            record_new(arena, format(arena, "%s %s", label->name, label->type), label->where);
        record_text(record, "path", NULL, label->name);
        record_text(record, "type", NULL, label->type);
        PUSH(arena, records, record);
    }
    return records;
}

/* A certificate has thousands of digits. The last ones are part of its signature, so they differ.
 */
static const char *short_name(Arena *arena, const char *certificate) {
    enum { MOST_DIGITS = 16 };
    size_t length = strlen(certificate);
    return certificate[0] == '@' || length <= MOST_DIGITS
               ? certificate
               : format(arena, "the certificate that ends in %s",
                        certificate + length - MOST_DIGITS);
}

static bool may_be_named(const char *package, const char *name) {
    if (!package || !name)
        return true;
    size_t length = strcspn(name, ":*");
    return strncasecmp(package, name, length) == 0 && (name[length] == '*' || !package[length]);
}

static Records signers(Analysis *analysis, const SeappLine *entry) {
    Arena *arena = analysis->arena;
    Records records = {0};
    EACH (rule, analysis->device->labels.mac_permissions.rules) {
        if (strcasecmp(rule->seinfo, entry->values[SEAPP_SEINFO]) != 0 ||
            !may_be_named(rule->package, entry->values[SEAPP_NAME]))
            continue;
        Strings names = {0};
        EACH (certificate, rule->certificates)
            PUSH(arena, names, short_name(arena, *certificate));
        Record *record = record_new(arena,
                                    format(arena, "%s signed with %s gets seinfo %s",
                                           rule->package ? rule->package : "an app",
                                           join(arena, &names, " and "), rule->seinfo),
                                    rule->where);
        record_text(record, "seinfo", NULL, rule->seinfo);
        record_text(record, "package", NULL, rule->package);
        record_names(record, "certificates", NULL, rule->certificates);
        PUSH(arena, records, record);
    }
    return records;
}

static void add_signers(Analysis *analysis, Record *record, const SeappLine *entry) {
    const MacPermissions *permissions = &analysis->device->labels.mac_permissions;
    const char *seinfo = entry->values[SEAPP_SEINFO];
    record_text(record, "seinfo", NULL, seinfo);
    if (!seinfo || equal(seinfo, "default") || !permissions->has_platform_file)
        return;
    if (permissions->faults.count)
        record_text(record, "problem", "problem", "a mac_permissions.xml is not valid XML");
    record_children(record, "signers", "signer", signers(analysis, entry));
}

static Record *record_of_app(Analysis *analysis, const SeappLine *entry) {
    Arena *arena = analysis->arena;
    Record *record = record_new(arena, join(arena, &entry->selectors, " "), entry->where);
    record_names(record, "selectors", NULL, entry->selectors);
    add_signers(analysis, record, entry);
    return record;
}

Records package_entries(Analysis *analysis, const char *package) {
    Records records = {0};
    EACH (entry, analysis->device->labels.seapp.entries) {
        const char *name = (*entry)->values[SEAPP_NAME];
        if (!name || !may_be_named(package, name))
            continue;
        Record *record = record_of_app(analysis, *entry);
        record_text(record, "domain", "domain", (*entry)->values[SEAPP_DOMAIN]);
        record_text(record, "type", "type of its data", (*entry)->values[SEAPP_TYPE]);
        PUSH(analysis->arena, records, record);
    }
    return records;
}

static Records apps(Analysis *analysis, TypeId domain) {
    Arena *arena = analysis->arena;
    Records records = {0};
    EACH (entry, analysis->device->labels.seapp.entries) {
        if (policy_find_type(analysis->policy, or_empty((*entry)->values[SEAPP_DOMAIN])) != domain)
            continue;
        PUSH(arena, records, record_of_app(analysis, *entry));
    }
    return records;
}

void explain_processes(Analysis *analysis, Record *record, TypeId domain) {
    const Policy *policy = analysis->policy;
    const Device *device = analysis->device;
    const Bitset *entrypoints = policy_targets(
        analysis->arena, policy, domain, device->property_access.read_class,
        policy_find_permission(policy, device->property_access.read_class, "entrypoint"));
    record_names(record, "entrypoints", "entrypoints",
                 policy_sorted_names(analysis->arena, policy, entrypoints));
    if (!device->contexts_files[FILE_CONTEXTS].count &&
        !device->contexts_files[SEAPP_CONTEXTS].count) {
        record_text(
            record, "note", "note",
            "the input has no file_contexts or seapp_contexts, so what runs in it is not known");
        return;
    }
    record_children(record, "executables", "executables", executables(analysis, entrypoints));
    record_children(record, "apps", "apps", apps(analysis, domain));
}
