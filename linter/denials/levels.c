#include "denials/levels.h"

#include "denials/verdicts.h"

static ConstraintServer *server_of(Why *why) {
    const DevicePolicy *policy = &why->analysis->device->policy;
    if (why->server)
        return why->server;
    Files binary = {0};
    PUSH(why->arena, binary, policy->file);
    why->server = policy_is_binary(policy->file)
                      ? constraint_server_start(why->arena, &binary, NULL)
                      : constraint_server_start(why->arena, &policy->cil_files,
                                                &policy->definitions->omitted);
    return why->server;
}

static const char *context_of(Analysis *analysis, TypeId type, const char *level) {
    const char *name = policy_name(analysis->policy, type);
    return format(analysis->arena, "u:%s:%s:%s",
                  type_is_in(analysis, name, "domain") ? "r" : "object_r", name, level);
}

Strings denied_by_constraints(Question *question, const Violation *access,
                              const PlannedType *planned, const char *trust) {
    Analysis *analysis = question->why->analysis;
    Arena *arena = analysis->arena;
    const Policy *policy = analysis->policy;
    bool changes_source = equal(or_empty(trust), TRUSTED_SUBJECT);
    AccessQuestion asked = {
        .class_name = policy->classes[access->class_id].name,
        .permissions =
            policy_permission_names(arena, policy, access->class_id, access->permissions),
        .changed_type = policy_name(policy, changes_source ? access->source : access->target),
        .is_new_type = planned != NULL};
    if (planned)
        strings_extend(arena, &asked.attributes, &planned->attributes);
    if (trust)
        PUSH(arena, asked.attributes, trust);
    Strings denied = {0};
    EACH (levels, question->group->levels) {
        asked.source = context_of(analysis, access->source, levels->source);
        asked.target = context_of(analysis, access->target, levels->target);
        if (!constraint_server_ask(server_of(question->why), &asked, &denied) &&
            !equal(levels->source, levels->target))
            add_note(question, "libsepol does not take the logged levels for this policy, so its "
                               "constraints were not tried");
        if (denied.count)
            break;
    }
    return denied;
}
