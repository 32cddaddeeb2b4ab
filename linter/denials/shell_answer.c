#include "denials/shell_answer.h"

#include "denials/verdicts.h"
#include "properties/values.h"

bool is_shells_set(const Denial *denial) {
    return equal(or_empty(denial->domain), "shell") &&
           (denial->kind == DENIAL_SET || equal(or_empty(denial->class_name), "property_service"));
}

static bool shell_may_set(const DevicePolicy *loaded, const char *type_name) {
    const Policy *policy = loaded->compiled;
    PropertyAccess access = property_access_find(policy, loaded->resolver);
    TypeId shell = policy_find_type(policy, "shell");
    TypeId type = policy_find_type(policy, type_name);
    return shell != NO_ID && type != NO_ID && access.set_class != NO_ID &&
           policy_allowed(policy, shell, type, access.set_class) & access.set_permission;
}

/* What else init refuses, or NULL. */
static const char *other_cause(Question *question) {
    const Denial *denial = &question->group->denial;
    ContextMatch match =
        contexts_lookup(question->why->analysis->device->property_contexts, denial->name);
    if (!property_name_is_legal(denial->property))
        return "the name is illegal";
    if (starts_with(denial->property, "ro."))
        return "a name that starts with ro. can be set only once, even by root; change it in a "
               ".prop file";
    if (denial->value && *denial->value && !starts_with(denial->property, "ctl.") &&
        !property_value_has_type(denial->value, match.value_type))
        return format(question->why->arena, "the value is not of the property's type, %s",
                      match.value_type);
    return NULL;
}

/* NULL if the variant makes no difference. */
static const char *variant_note(const Question *question) {
    const Device *device = question->why->analysis->device;
    const Device *other = question->why->other_variant;
    const char *type = question->group->denial.type;
    bool may_set = shell_may_set(&device->policy, type);
    if (!other)
        return may_set ? NULL : "on a userdebug build, run adb root first";
    bool is_user = equal(device->build->variant, "user");
    bool may_set_there = shell_may_set(&other->policy, type);
    if (is_user ? may_set : may_set_there)
        return NULL;
    if (may_set || may_set_there)
        return "the shell may set this only on userdebug and eng builds, not on a user build";
    return "the shell may not set this on a userdebug build either; there, run adb root first";
}

bool answer_shell(Question *question) {
    const Denial *denial = &question->group->denial;
    const char *cause = denial->is_from_setprop ? other_cause(question) : NULL;
    const char *note = variant_note(question);
    if (denial->has_shell_uid)
        add_note(question, "uid 2000 is the shell");
    if (denial->is_from_setprop)
        add_note(question, "setprop does not say who ran it, so this is for adb shell; init's line "
                           "in dmesg has the reason");
    if (cause)
        conclude(question, "not-policy", "not the policy", cause);
    else if (note)
        add_note(question, note);
    return cause != NULL;
}
