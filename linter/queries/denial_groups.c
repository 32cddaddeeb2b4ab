#include "queries/denial_groups.h"

#include "base/android.h"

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

static bool has_narrow_label(const Device *device, const char *name) {
    const ContextEntry *entry = contexts_lookup(device->property_contexts, name).entry;
    return entry && !ends_with(entry->name, "$") && !equal(entry->name, "ctl.") &&
           starts_with(entry->name, "ctl.");
}

/* init allows start, stop and restart under ctl.ACTION$SERVICE or under ctl.SERVICE. The one that
 * has a label of its own is the one to grant. */
static const char *control_name(Analysis *analysis, const Denial *denial) {
    static const char *const old_actions[] = {"ctl.start", "ctl.stop", "ctl.restart", NULL};
    Arena *arena = analysis->arena;
    const char *dollar = strchr(denial->property, '$');
    const char *service = dollar ? dollar + 1 : denial->value;
    if (!service)
        return denial->property;
    const char *action = arena_strndup(arena, denial->property, strcspn(denial->property, "$"));
    const char *full = format(arena, "%s$%s", action, service);
    const char *old = format(arena, "ctl.%s", service);
    if (analysis->device->facts.sdk < ANDROID_9)
        return old;
    return table_index(old_actions, action) >= 0 && !has_narrow_label(analysis->device, full) &&
                   has_narrow_label(analysis->device, old)
               ? old
               : full;
}

static void label_property(Analysis *analysis, Denial *denial) {
    const Device *device = analysis->device;
    denial->name =
        starts_with(denial->property, "ctl.") ? control_name(analysis, denial) : denial->property;
    ContextMatch match = contexts_lookup(device->property_contexts, denial->name);
    bool has_other_name = denial->kind == DENIAL_AVC && !equal(denial->name, denial->property);
    if (!denial->type || has_other_name)
        denial->type = match.entry || device_knows_labels(device) ? match.type : denial->type;
    if (denial->prop_file)
        denial->domain =
            starts_with(denial->prop_file, "/vendor") || starts_with(denial->prop_file, "/odm")
                ? "vendor_init"
                : "init";
}

/* A line may have ended between two permissions, or inside one. */
static Strings unwrapped_permissions(Analysis *analysis, const Denial *denial) {
    Arena *arena = analysis->arena;
    ClassId class_id = policy_find_class(analysis->policy, denial->class_name);
    Strings names = {0};
    EACH (word, denial->permissions) {
        Strings pieces = split(arena, *word, '\n');
        const char *joined = join(arena, &pieces, "");
        if (policy_find_permission(analysis->policy, class_id, joined))
            PUSH(arena, names, joined);
        else
            strings_extend(arena, &names, &pieces);
    }
    return names;
}

/* Brings the kinds of message to one form: a read, a set or a failed connection, with what is known
 * of domain and type. */
static void normalize(Analysis *analysis, Denial *denial) {
    if (denial->property && denial->kind != DENIAL_BAD_FILE)
        label_property(analysis, denial);
    if (denial->kind != DENIAL_AVC)
        return;
    denial->permissions = unwrapped_permissions(analysis, denial);
    bool only_reads = true;
    EACH (permission, denial->permissions)
        only_reads &=
            table_index((const char *[]){"getattr", "open", "read", "map", NULL}, *permission) >= 0;
    if (equal(denial->class_name, "property_service") || !denial->type)
        denial->kind = DENIAL_SET;
    else if (equal(denial->class_name, "file") && only_reads &&
             type_is_in(analysis, denial->type, "property_type"))
        denial->kind = DENIAL_READ;
    if (denial->kind != DENIAL_AVC && !denial->property)
        denial->path = denial->name = NULL; /* of the file that holds the type's properties */
}

static void add_object(Arena *arena, DenialGroup *group, DeniedObject object) {
    enum { MOST_OBJECTS = 200 };
    DeniedObject *found = NULL;
    EACH (known, group->objects)
        if (equal(or_empty(known->path), or_empty(object.path)) &&
            (object.path || equal(or_empty(known->name), or_empty(object.name))))
            found = known;
    if (!found && group->objects.count == MOST_OBJECTS) {
        group->has_more_objects = true;
        return;
    }
    if (!found) {
        PUSH(arena, group->objects, {.path = object.path, .name = object.name});
        found = &group->objects.items[group->objects.count - 1];
    }
    found->is_opened |= object.is_opened;
    EACH (permission, object.permissions)
        add_distinct(arena, &found->permissions, *permission);
}

static void add_levels(Arena *arena, DenialGroup *group, const Denial *denial) {
    enum { MOST_LEVELS = 8 };
    Levels levels = {denial->source_level, denial->target_level ? denial->target_level : "s0"};
    if (!levels.source || group->levels.count == MOST_LEVELS)
        return;
    EACH (known, group->levels)
        if (equal(known->source, levels.source) && equal(known->target, levels.target))
            return;
    PUSH(arena, group->levels, levels);
}

static const char *group_key(Arena *arena, const Denial *denial) {
    bool is_avc = denial->kind == DENIAL_AVC;
    if (denial->message)
        return denial->message;
    return format(arena, "%d %s %s %s %d %s %s %d %d", denial->kind, or_empty(denial->domain),
                  denial->type ? denial->type : denial->property, is_avc ? denial->class_name : "",
                  denial->ioctl_number, or_empty(denial->cause), or_empty(denial->stored_type),
                  denial->has_two_causes,
                  is_avc && equal(denial->source_level, denial->target_level));
}

static void add_to_group(Log *log, Denial denial) {
    Arena *arena = log->arena;
    normalize(log->analysis, &denial);
    const char *key = group_key(arena, &denial);
    DenialGroup *group = map_get(&log->by_key, key);
    if (!group) {
        group = NEW(arena, DenialGroup);
        group->denial = denial;
        group->denial.permissions = (Strings){0};
        map_put(arena, &log->by_key, key, group);
        PUSH(arena, log->groups, group);
    }
    group->count++;
    group->denial.is_opened |= denial.is_opened;
    if (denial.prop_file)
        group->denial.prop_file = denial.prop_file;
    add_distinct(arena, &group->properties, denial.property);
    EACH (permission, denial.permissions)
        add_distinct(arena, &group->denial.permissions, *permission);
    if (denial.kind == DENIAL_AVC || denial.name)
        add_object(arena, group,
                   (DeniedObject){denial.path, denial.name, denial.permissions, denial.is_opened});
    add_levels(arena, group, &denial);
}

bool is_socket_denial(const Denial *denial) {
    return denial->kind == DENIAL_AVC &&
           ((equal(denial->type, "property_socket") && equal(denial->class_name, "sock_file")) ||
            (equal(denial->type, "init") && strings_contain(&denial->permissions, "connectto")));
}

/* The record of a read names no property, so it fits any. */
static bool names_fit(const DenialGroup *group, const DenialGroup *avc) {
    EACH (object, group->objects)
        EACH (other, avc->objects)
            if (equal(or_empty(object->name), or_empty(other->name)))
                return true;
    return group->denial.kind == DENIAL_READ ? !avc->denial.rule_id : !avc->objects.count;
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
                              equal(or_empty(avc->type), group->denial.type) &&
                              names_fit(group, *other);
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
    EACH (object, group->objects)
        add_object(log->arena, partner, *object);
}

DenialGroups denial_groups(Analysis *analysis, const DenialLog *read) {
    Log log = {.analysis = analysis, .arena = analysis->arena};
    EACH (denial, read->denials)
        add_to_group(&log, *denial);
    EACH (group, log.groups)
        if (!(*group)->denial.domain && (*group)->denial.type &&
            (*group)->denial.kind != DENIAL_OTHER_SET && !(*group)->denial.message)
            join_with_avc(&log, *group);
    DenialGroups distinct = {0};
    EACH (group, log.groups)
        if (!(*group)->is_merged)
            PUSH(log.arena, distinct, *group);
    return distinct;
}
