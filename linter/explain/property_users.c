#include "explain/property_users.h"

#include "analysis/code_uses.h"

Permissions read_permission(const Analysis *analysis) {
    return policy_find_permission(analysis->policy, analysis->device->property_access.read_class,
                                  "read");
}

void explain_users(Analysis *analysis, Record *record, TypeId type) {
    const Device *device = analysis->device;
    const Policy *policy = analysis->policy;
    Arena *arena = analysis->arena;
    record_names(
        record, "readers", "may read",
        policy_sorted_names(arena, policy,
                            policy_sources(arena, policy, type, device->property_access.read_class,
                                           read_permission(analysis))));
    record_names(
        record, "writers", "may set",
        policy_sorted_names(arena, policy,
                            policy_sources(arena, policy, type, device->property_access.set_class,
                                           device->property_access.set_permission)));
}

void explain_uses(Analysis *analysis, Record *record, const char *name, const char *type) {
    Arena *arena = analysis->arena;
    Records records = {0};
    EACH (use, code_uses(analysis)->all) {
        if (!use->name || !(name ? equal(use->name, name) : equal(use->type, type)))
            continue;
        const PropertyCall *call = use->linked.call;
        Record *entry = record_new(arena,
                                   format(arena, "%s %s %s%s%s%s", use->linked.module,
                                          call->is_set ? "sets" : "reads", use->name,
                                          use->domain ? " as " : "", or_empty(use->domain),
                                          use->verdict == CALL_DENIED ? ", which is denied" : ""),
                                   call->where);
        record_text(entry, "path", NULL, call->where.file->path);
        record_number(entry, "line", call->where.line);
        record_text(entry, "access", NULL, call->is_set ? "set" : "read");
        record_text(entry, "module", NULL, use->linked.module);
        record_text(entry, "domain", NULL, use->domain);
        record_text(entry, "property", NULL, use->name);
        PUSH(arena, records, entry);
    }
    record_children(record, "uses", analysis->device->code.was_searched ? "uses" : NULL, records);
}
