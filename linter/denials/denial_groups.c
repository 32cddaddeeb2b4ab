#include "denials/denial_groups.h"

#include "advice/refusals.h"
#include "denials/denial_form.h"
#include "denials/ioctl_proposal.h"
#include "denials/object_place.h"

typedef struct {
    Analysis *analysis;
    Arena *arena;
    DenialGroups groups;
    Map by_key;
    Map verdicts; /* of stands_alone, which is slow */
} Grouping;

static void add_distinct(Arena *arena, Strings *strings, const char *string) {
    enum { MOST_KEPT = 1000 };
    if (string && strings->count < MOST_KEPT && !strings_contain(strings, string))
        PUSH(arena, *strings, string);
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
    EACH (permission, object.opening)
        add_distinct(arena, &found->opening, *permission);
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
    return format(arena, "%d %s %s %s %d %s %s %d %s %d", denial->kind, or_empty(denial->domain),
                  denial->type ? denial->type : denial->property, is_avc ? denial->class_name : "",
                  denial->ioctl_number, or_empty(denial->cause), or_empty(denial->stored_type),
                  denial->has_two_causes, denial->is_from_setprop ? denial->property : "",
                  is_avc && equal(denial->source_level, denial->target_level));
}

/* Each permission of these classes is an access by itself. */
static bool has_separate_permissions(const char *class_name) {
    return starts_with(class_name, "cap") || equal(class_name, "process") ||
           equal(class_name, "system");
}

/* Whether one rule cannot answer the record together with the others of its type and class. */
static bool stands_alone(Analysis *analysis, const Denial *denial) {
    Violation access;
    if (!denial_access(analysis->policy, denial, &access))
        return false;
    Proposal bare = proposal_for_access(analysis, &access, NULL);
    bool may_get_new_type =
        is_catch_all(&(LoggedObject){denial->type, denial->class_name, NULL, NULL});
    return ioctl_needs_rule(analysis, &access, denial->ioctl_number, may_get_new_type) ||
           proposal_refusals(analysis, &bare).count;
}

/* Drops an ioctl number that no rule has to name. */
static const char *choose_key(Grouping *grouping, Denial *denial) {
    Arena *arena = grouping->arena;
    const char *key = group_key(arena, denial);
    if (denial->kind != DENIAL_AVC ||
        (denial->ioctl_number < 0 && !has_separate_permissions(denial->class_name)))
        return key;
    const char *own_key = format(arena, "%s %s", key, join(arena, &denial->permissions, " "));
    if (!map_get(&grouping->verdicts, own_key))
        map_put(arena, &grouping->verdicts, own_key,
                stands_alone(grouping->analysis, denial) ? "alone" : "");
    if (*(const char *)map_get(&grouping->verdicts, own_key))
        return own_key;
    denial->ioctl_number = -1;
    return group_key(arena, denial);
}

static void add_to_group(Grouping *grouping, Denial denial) {
    Arena *arena = grouping->arena;
    denial_normalize(grouping->analysis, &denial);
    const char *key = choose_key(grouping, &denial);
    DenialGroup *group = map_get(&grouping->by_key, key);
    if (!group) {
        group = NEW(arena, DenialGroup);
        group->denial = denial;
        group->denial.permissions = (Strings){0};
        map_put(arena, &grouping->by_key, key, group);
        PUSH(arena, grouping->groups, group);
    }
    group->count += denial.count;
    group->denial.has_shell_uid |= denial.has_shell_uid;
    Strings opening = denial.is_opened ? denial.permissions : (Strings){0};
    EACH (permission, opening)
        add_distinct(arena, &group->opening, *permission);
    if (denial.prop_file)
        group->denial.prop_file = denial.prop_file;
    add_distinct(arena, &group->properties, denial.property);
    EACH (permission, denial.permissions)
        add_distinct(arena, &group->denial.permissions, *permission);
    if (denial.kind == DENIAL_AVC || denial.name)
        add_object(arena, group,
                   (DeniedObject){denial.path, denial.name, denial.permissions, opening});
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
static void join_with_avc(Grouping *grouping, DenialGroup *group) {
    DenialGroup *partner = NULL;
    EACH (other, grouping->groups) {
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
        add_distinct(grouping->arena, &partner->properties, *property);
    EACH (object, group->objects)
        add_object(grouping->arena, partner, *object);
}

DenialGroups denial_groups(Analysis *analysis, const Denials *denials) {
    Grouping grouping = {.analysis = analysis, .arena = analysis->arena};
    EACH (denial, *denials)
        add_to_group(&grouping, *denial);
    EACH (group, grouping.groups)
        if (!(*group)->denial.domain && (*group)->denial.type &&
            (*group)->denial.kind != DENIAL_OTHER_SET && !(*group)->denial.message)
            join_with_avc(&grouping, *group);
    DenialGroups distinct = {0};
    EACH (group, grouping.groups)
        if (!(*group)->is_merged)
            PUSH(grouping.arena, distinct, *group);
    return distinct;
}
