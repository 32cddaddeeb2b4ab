#include "denials/needed_access.h"

#include "denials/ioctl_proposal.h"

Violation logged_access(const Question *question, const DeniedObject *object) {
    const Device *device = question->why->analysis->device;
    const Policy *policy = question->why->analysis->policy;
    const Denial *denial = &question->group->denial;
    Violation access = {question->domain, question->type, question->class_id, 0, false};
    if (denial->kind == DENIAL_AVC)
        EACH (name, *(object ? &object->permissions : &denial->permissions))
            access.permissions |= policy_find_permission(policy, access.class_id, *name);
    else if (denial->kind == DENIAL_READ)
        for (const char *const *name = (const char *[]){"getattr", "open", "read", "map", NULL};
             *name; name++)
            access.permissions |= policy_find_permission(policy, access.class_id, *name);
    else
        access.permissions = device->property_access.set_permission;
    return access;
}

static bool has_second_provider(const Question *question) {
    const Denial *denial = &question->group->denial;
    EACH (other, question->why->groups)
        if (strings_contain(&(*other)->denial.permissions, "add") &&
            equal(or_empty((*other)->denial.type), denial->type) &&
            !equal((*other)->denial.domain, denial->domain))
            EACH (theirs, (*other)->objects)
                EACH (ours, question->group->objects)
                    if (!starts_with(denial->type, "default_") ||
                        equal(or_empty(theirs->name), or_empty(ours->name)))
                        return true;
    return false;
}

Wish wish_for(const Question *question, const DeniedObject *object) {
    const Policy *policy = question->why->analysis->policy;
    const Denial *denial = &question->group->denial;
    const Strings *logged = object ? &object->permissions : &denial->permissions;
    Wish wish = {logged_access(question, object), NULL,
                 strings_contain(logged, "ioctl") ? denial->ioctl_number : -1,
                 strings_contain(logged, "add") && has_second_provider(question)};
    Violation opening = {question->domain, question->type, question->class_id, 0, false};
    EACH (name, *(object ? &object->opening : &question->group->opening))
        opening.permissions |= policy_find_permission(policy, opening.class_id, *name);
    if (denial->kind == DENIAL_AVC)
        wish.access.permissions |= permissions_that_follow(policy, &opening);
    return wish;
}

bool is_granted(const Question *question, const Violation *access) {
    Analysis *analysis = question->why->analysis;
    const Denial *denial = &question->group->denial;
    if (!access_is_allowed(analysis, access))
        return false;
    if (denial->kind == DENIAL_AVC)
        return !strings_contain(&denial->permissions, "ioctl") ||
               !ioctl_is_filtered_out(analysis, access, denial->ioctl_number);
    return denial->kind == DENIAL_READ || denial->prop_file || equal(denial->domain, "init") ||
           domain_reaches_property_socket(analysis, access->source);
}

bool is_private(const Analysis *analysis, TypeId type) {
    const Statements *statements = analysis->device->policy.statements;
    const Symbol *symbol = statements_find(statements, policy_name(analysis->policy, type));
    return symbol && statements->has_public_files && !symbol->is_public &&
           !is_vendor_side(symbol->declared.file->partition);
}
