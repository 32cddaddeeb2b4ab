#include "denials/own_type_answer.h"

#include "analysis/vendor_init.h"
#include "base/path.h"
#include "denials/levels.h"
#include "denials/needed_access.h"
#include "denials/usual_label.h"
#include "denials/verdicts.h"

typedef struct {
    const Denial *denial;
    const DeniedObject *object;
} ObjectUse;

typedef LIST(ObjectUse) ObjectUses;

/* A record may give only the last part of a path, so that is the key. */
static ObjectUses *uses_of_name(Why *why, const char *type, const DeniedObject *object) {
    const char *key = format(why->arena, "%s %s", or_empty(type),
                             object->path ? path_base(object->path) : or_empty(object->name));
    if (!map_get(&why->object_uses, key))
        map_put(why->arena, &why->object_uses, key, NEW(why->arena, ObjectUses));
    return map_get(&why->object_uses, key);
}

static void index_uses(Why *why) {
    EACH (group, why->groups) {
        EACH (object, (*group)->objects) {
            ObjectUses *uses = uses_of_name(why, (*group)->denial.type, object);
            PUSH(why->arena, *uses, {&(*group)->denial, object});
        }
    }
}

static ObjectUsers users_of(const Question *question, const DeniedObject *object) {
    Analysis *analysis = question->why->analysis;
    if (!question->why->object_uses.count)
        index_uses(question->why);
    const ObjectUses *uses = uses_of_name(question->why, question->group->denial.type, object);
    ObjectUsers users = {0};
    EACH (use, *uses) {
        if (object->path && use->object->path && !equal(object->path, use->object->path))
            continue;
        const char *name = or_empty(use->denial->domain);
        TypeId domain = policy_find_type(analysis->policy, name);
        if (domain == NO_ID)
            continue;
        bool is_core = type_is_in(analysis, name, "coredomain");
        users.has_core |= is_core;
        users.has_vendor |=
            !is_core || is_vendor_declared(analysis->device->policy.statements, name);
        users.has_private |= is_private(analysis, domain);
        users.has_core_provider |= is_core && strings_contain(&use->object->permissions, "add");
    }
    return users;
}

static bool vendor_files_set(const Device *device, const char *name) {
    EACH (line, device->init.props)
        if (equal(line->name, name) && is_vendor_side(line->where.file->partition))
            return true;
    EACH (script, device->init.scripts)
        EACH (action, script->actions)
            EACH (line, action->setprops)
                if (equal(line->name, name))
                    return true;
    return false;
}

static bool vendor_triggers_read(const Analysis *analysis, const char *name) {
    EACH (script, analysis->device->init.scripts)
        EACH (action, script->actions)
            if (strings_contain(&action->trigger_properties, name))
                return trigger_needs_read(analysis, name) && vendor_init_may_act_on(analysis, name);
    return false;
}

/* False, with nothing added, if something stands in the way. */
static bool add_grant(Question *question, const Wish *wish, bool is_for_vendor,
                      PolicyLines *lines) {
    Why *why = question->why;
    Proposal proposal = proposal_for_wish(&why->macros[is_for_vendor], wish);
    if (proposal_refusals(why->analysis, &proposal).count)
        return false;
    add_rule_lines(question, lines, &proposal, is_for_vendor);
    return true;
}

/* vendor_init could set the name, or act on it, under its old label. */
static void keep_vendor_init(Question *question, const OwnType *own, PolicyLines *lines) {
    Analysis *analysis = question->why->analysis;
    const PropertyAccess *property = &analysis->device->property_access;
    TypeId vendor_init = policy_find_type(analysis->policy, "vendor_init");
    if (own->place.kind != PROPERTY_CONTEXTS || !own->declaration.is_for_vendor ||
        vendor_init == NO_ID)
        return;
    Permissions read = policy_find_permission(analysis->policy, property->read_class, "read");
    bool sets = vendor_files_set(analysis->device, own->place.key);
    Wish wish = {{vendor_init, own->type.stand_in,
                  sets ? property->set_class : property->read_class,
                  sets ? property->set_permission : read, false},
                 &own->type,
                 -1,
                 false};
    if (sets || vendor_triggers_read(analysis, own->place.key))
        add_grant(question, &wish, true, lines);
}

static void note_missing_path(Question *question, const LoggedObject *object,
                              const ObjectPlace *place, const char *type) {
    add_note(
        question,
        format(question->why->arena,
               "the log gives no whole path: find it (find %s -name %s), and label it %s in %s",
               place->mount, object->name ? object->name : "NAME", type,
               object_contexts_file(place)));
}

static void note_other_users(Question *question, const LoggedObject *object) {
    add_note(question,
             format(question->why->arena, "other domains that use it as %s need the new type too",
                    object->type));
}

static void note_doubts(Question *question, const LoggedObject *object, const OwnType *own) {
    Arena *arena = question->why->arena;
    const char *name = object->name ? object->name : "NAME";
    if (!own->label.text)
        note_missing_path(question, object, &own->place, own->type.name);
    else if (own->place.is_guessed)
        add_note(question, format(arena, "the log gives no folder: check it (find %s -name %s)",
                                  own->place.mount, name));
    if (ends_with(object->class_name, "service_manager") &&
        !strings_contain(&question->group->denial.permissions, "add"))
        add_note(question, "the service's provider needs the new type too; if the device has no "
                           "such service, the denial is harmless");
    else if (!ends_with(object->class_name, "service_manager"))
        note_other_users(question, object);
}

/* What the domain may do under the old label is not in the log, and it would lose that. */
static Permissions kept_permissions(const Question *question) {
    static const char *const basics[] = {"read", "write", "open", "getattr"};
    const Policy *policy = question->why->analysis->policy;
    Permissions kept = 0;
    for (size_t i = 0; i < COUNT_OF(basics) && question->group->denial.kind == DENIAL_AVC; i++)
        kept |= policy_find_permission(policy, question->class_id, basics[i]);
    return kept & policy_allowed(policy, question->domain, question->type, question->class_id);
}

static bool plan_new_type(Question *question, const DeniedObject *object,
                          const LoggedObject *logged, Relabelling *plan) {
    Why *why = question->why;
    const OwnType *own = own_type_for(&why->own_types, logged, users_of(question, object));
    if (!own)
        return false;
    PlannedType *planned = arena_copy(why->arena, &own->type, sizeof own->type);
    Wish wish = wish_for(question, object);
    wish.planned = planned;
    wish.access.permissions |= kept_permissions(question);
    PolicyLine declaration = own->declaration;
    add_line(why->arena, &plan->lines, declaration);
    if (denied_by_constraints(question, &wish.access, planned, NULL).count) {
        if (denied_by_constraints(question, &wish.access, planned, TRUSTED_OBJECT).count)
            return false;
        COPY_ON_PUSH(planned->attributes);
        PUSH(why->arena, planned->attributes, TRUSTED_OBJECT);
        declaration.text =
            format(why->arena, "typeattribute %s " TRUSTED_OBJECT ";", planned->name);
        add_line(why->arena, &plan->lines, declaration);
    }
    if (own->label.text) {
        add_line(why->arena, &plan->lines, own->label);
        PUSH(why->arena, question->outcomes, {.type = planned->name, .place = &own->place});
    }
    plan->is_forbidden = !add_grant(question, &wish, declaration.is_for_vendor, &plan->lines);
    plan->is_complete &= own->label.text != NULL;
    plan->is_labelled = false;
    plan->has_new_type = true;
    keep_vendor_init(question, own, &plan->lines);
    note_doubts(question, logged, own);
    return !plan->is_forbidden;
}

/* The type that the policy has given the object since the log was made, or NO_ID. */
static TypeId newer_label(Analysis *analysis, const LoggedObject *object) {
    ObjectPlace place = object_place(analysis, object);
    if (place.file_system && !equal(place.file_system, object->type))
        return NO_ID; /* file_contexts may have given the logged label */
    bool is_exact = false;
    const char *type = place.key ? object_label(analysis, &place, place.key, &is_exact) : NULL;
    if (starts_with(or_empty(place.key), "ctl.restart$") && equal(or_empty(type), object->type)) {
        place.key = format(analysis->arena, "ctl.%s", strchr(place.key, '$') + 1);
        type = object_label(analysis, &place, place.key, &is_exact);
    }
    return type && !equal(type, object->type) &&
                   !is_catch_all(&(LoggedObject){type, object->class_name, NULL, NULL})
               ? policy_find_type(analysis->policy, type)
               : NO_ID;
}

static LoggedObject logged_object(const Question *question, const DeniedObject *object) {
    return (LoggedObject){question->group->denial.type,
                          question->why->analysis->policy->classes[question->class_id].name,
                          object->path, object->name};
}

/* The log then need not be old: a phone gets such a label only if its vendor asks for it. */
static void note_versioned_label(Question *question, const char *type) {
    static const char prefix[] = "plat_sepolicy_genfs_";
    const Device *device = question->why->analysis->device;
    if (!device->build)
        return;
    EACH (label, device->policy.statements->genfs_labels) {
        const char *file = path_base(label->where.file->path);
        if (!starts_with(file, prefix) || !equal(label->type->name, type))
            continue;
        file += strlen(prefix);
        add_note(question, format(question->why->arena,
                                  "the phone has that label only with BOARD_GENFS_LABELS_VERSION "
                                  ":= %.*s or later",
                                  (int)strcspn(file, "."), file));
        return;
    }
}

static bool plan_newer_label(Question *question, const DeniedObject *object, const Wish *wish,
                             Relabelling *plan) {
    Analysis *analysis = question->why->analysis;
    TypeId type = wish->access.target;
    add_note(question, format(analysis->arena, "this policy labels %s %s",
                              object->path ? object->path : object->name,
                              policy_name(analysis->policy, type)));
    note_versioned_label(question, policy_name(analysis->policy, type));
    return is_granted(question, &wish->access) ||
           add_grant(question, wish,
                     !is_private(analysis, question->domain) && !is_private(analysis, type),
                     &plan->lines);
}

/* Only where the domain may use that type already, which shows that it is the right one. */
static bool plan_usual_label(Question *question, const DeniedObject *object, Relabelling *plan) {
    Analysis *analysis = question->why->analysis;
    Arena *arena = analysis->arena;
    LoggedObject logged = logged_object(question, object);
    UsualLabel usual = usual_label(analysis, &logged);
    Violation access = wish_for(question, object).access;
    access.target = usual.type;
    if (usual.type == NO_ID || is_private(analysis, usual.type) || !is_granted(question, &access) ||
        denied_by_constraints(question, &access, NULL, NULL).count)
        return false;
    const char *type = policy_name(analysis->policy, usual.type);
    if (usual.line.text) {
        add_line(arena, &plan->lines, usual.line);
        PUSH(arena, question->outcomes,
             {.type = type, .place = arena_copy(arena, &usual.place, sizeof usual.place)});
    } else {
        note_missing_path(question, &logged, &usual.place, type);
    }
    if (equal(logged.type, "vendor_file"))
        add_note(question, "this is right only for a library that must run inside system processes "
                           "and apps, such as a graphics driver; those that it loads need it too");
    else if (!ends_with(logged.class_name, "service_manager"))
        note_other_users(question, &logged);
    plan->is_complete &= usual.line.text != NULL;
    plan->is_labelled = false;
    return true;
}

static bool plan_object(Question *question, const DeniedObject *object, bool may_declare,
                        Relabelling *plan) {
    LoggedObject logged = logged_object(question, object);
    TypeId newer = newer_label(question->why->analysis, &logged);
    Wish wish = wish_for(question, object);
    wish.access.target = newer;
    if (newer != NO_ID && !denied_by_constraints(question, &wish.access, NULL, NULL).count)
        return plan_newer_label(question, object, &wish, plan);
    return plan_usual_label(question, object, plan) ||
           (may_declare && plan_new_type(question, object, &logged, plan));
}

Relabelling plan_own_types(Question *question, bool may_declare) {
    size_t notes = question->notes.count;
    Relabelling plan = {.is_possible =
                            question->group->objects.count && !question->group->has_more_objects,
                        .is_complete = true,
                        .is_labelled = true};
    EACH (object, question->group->objects)
        plan.is_possible = plan.is_possible && plan_object(question, object, may_declare, &plan);
    if (!plan.is_possible) {
        question->notes.count = notes;
        question->outcomes.count = 0;
    }
    return plan;
}
