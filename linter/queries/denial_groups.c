#include "queries/denial_groups.h"

typedef struct {
    Analysis *analysis;
    Arena *arena;
    DenialGroups groups;
    Map by_key;
} Log;

static void add_distinct(Arena *arena, Strings *strings, const char *string) {
    enum { MOST_KEPT = 1000 };
    if (string && strings->count < MOST_KEPT && !strings_contain(strings, string))
        PUSH(arena, *strings, string);
}

/* Brings the kinds of message to one form: a read, a set or a failed connection, with what is known
 * of domain and type. */
static void normalize(Analysis *analysis, Denial *denial) {
    const Device *device = analysis->device;
    if (denial->kind != DENIAL_AVC) {
        const char *name = denial->property;
        if (starts_with(name, "ctl.") && denial->value)
            name = format(analysis->arena, "%s$%s", name, denial->value);
        ContextMatch match = contexts_lookup(device->property_contexts, name);
        denial->type = match.entry || device_knows_labels(device) ? match.type : NULL;
        if (denial->prop_file)
            denial->domain =
                starts_with(denial->prop_file, "/vendor") || starts_with(denial->prop_file, "/odm")
                    ? "vendor_init"
                    : "init";
        return;
    }
    bool only_reads = true;
    EACH (permission, denial->permissions)
        only_reads &=
            table_index((const char *[]){"getattr", "open", "read", "map", NULL}, *permission) >= 0;
    if (equal(denial->class_name, "property_service"))
        denial->kind = DENIAL_SET;
    else if (equal(denial->class_name, "file") && only_reads &&
             type_is_in(analysis, denial->type, "property_type"))
        denial->kind = DENIAL_READ;
}

static void add_to_group(Log *log, Denial denial) {
    Arena *arena = log->arena;
    normalize(log->analysis, &denial);
    const char *key = format(arena, "%d %s %s %s %d %s", denial.kind, or_empty(denial.domain),
                             denial.type ? denial.type : denial.property,
                             denial.kind == DENIAL_AVC ? denial.class_name : "",
                             denial.ioctl_number, or_empty(denial.cause));
    DenialGroup *group = map_get(&log->by_key, key);
    if (!group) {
        group = NEW(arena, DenialGroup);
        group->denial = denial;
        group->denial.permissions = (Strings){0};
        map_put(arena, &log->by_key, key, group);
        PUSH(arena, log->groups, group);
    }
    group->count++;
    if (denial.prop_file)
        group->denial.prop_file = denial.prop_file;
    add_distinct(arena, &group->properties, denial.property);
    EACH (permission, denial.permissions)
        add_distinct(arena, &group->denial.permissions, *permission);
}

bool is_socket_denial(const Denial *denial) {
    return denial->kind == DENIAL_AVC &&
           ((equal(denial->type, "property_socket") && equal(denial->class_name, "sock_file")) ||
            (equal(denial->type, "init") && strings_contain(&denial->permissions, "connectto")));
}

/* libc's messages name the property and not the domain; the kernel's name the domain and not the
 * property. Where just one domain fits, the two are one denial. */
static void join_with_avc(Log *log, DenialGroup *group) {
    DenialGroup *partner = NULL;
    EACH (other, log->groups) {
        const Denial *avc = &(*other)->denial;
        bool fits = group->denial.kind == DENIAL_SOCKET
                        ? is_socket_denial(avc)
                        : avc->kind == group->denial.kind && avc->domain &&
                              equal(or_empty(avc->type), group->denial.type);
        if (!fits)
            continue;
        if (partner && !equal(partner->denial.domain, avc->domain))
            return;
        partner = *other;
    }
    if (!partner)
        return;
    if (group->denial.kind == DENIAL_SOCKET) {
        group->denial.domain = partner->denial.domain;
        partner->is_merged = true;
        return;
    }
    group->is_merged = true;
    partner->count += group->count;
    EACH (property, group->properties)
        add_distinct(log->arena, &partner->properties, *property);
}

DenialGroups denial_groups(Analysis *analysis, const DenialLog *read) {
    Log log = {.analysis = analysis, .arena = analysis->arena};
    EACH (denial, read->denials)
        add_to_group(&log, *denial);
    EACH (group, log.groups)
        if (!(*group)->denial.domain && (*group)->denial.type &&
            (*group)->denial.kind != DENIAL_OTHER_SET)
            join_with_avc(&log, *group);
    DenialGroups distinct = {0};
    EACH (group, log.groups)
        if (!(*group)->is_merged)
            PUSH(log.arena, distinct, *group);
    return distinct;
}
