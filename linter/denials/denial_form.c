#include "denials/denial_form.h"

#include "base/android.h"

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

static bool has_only(const Denial *denial, const char *const *permissions) {
    EACH (permission, denial->permissions)
        if (table_index(permissions, *permission) < 0)
            return false;
    return true;
}

static bool is_kernel_file(Analysis *analysis, const char *type) {
    return type_is_in(analysis, type, "sysfs_type") || type_is_in(analysis, type, "proc_type");
}

/* The steps of open(O_CREAT) for a name that does not exist. */
static bool creates_kernel_file(Analysis *analysis, const Denial *denial) {
    if (equal(denial->class_name, "dir"))
        return has_only(denial, (const char *[]){"write", "add_name", NULL}) &&
               is_kernel_file(analysis, denial->type);
    if (equal(denial->class_name, "filesystem"))
        return has_only(denial, (const char *[]){"associate", NULL}) &&
               (equal(denial->type, "sysfs") || equal(denial->type, "proc"));
    return equal(denial->class_name, "file") && strings_contain(&denial->permissions, "create") &&
           (is_kernel_file(analysis, denial->type) || equal(denial->type, "cgroup") ||
            equal(denial->type, "cgroup_v2"));
}

static bool init_stays_in_its_domain(const Denial *denial) {
    return equal(denial->domain, "init") && denial->path &&
           strings_contain(&denial->permissions, "execute_no_trans");
}

void denial_normalize(Analysis *analysis, Denial *denial) {
    if (denial->property && denial->kind != DENIAL_BAD_FILE)
        label_property(analysis, denial);
    if (denial->kind != DENIAL_AVC)
        return;
    denial->permissions = unwrapped_permissions(analysis, denial);
    if (equal(denial->class_name, "property_service") || !denial->type)
        denial->kind = DENIAL_SET;
    else if (equal(denial->class_name, "file") &&
             has_only(denial, (const char *[]){"getattr", "open", "read", "map", NULL}) &&
             type_is_in(analysis, denial->type, "property_type"))
        denial->kind = DENIAL_READ;
    else if (init_stays_in_its_domain(denial))
        *denial = (Denial){.kind = DENIAL_NO_DOMAIN,
                           .type = denial->type,
                           .path = denial->path,
                           .ioctl_number = -1,
                           .rule_id = "service-without-domain",
                           .message = format(analysis->arena, NO_DOMAIN_MESSAGE, denial->path)};
    else if (creates_kernel_file(analysis, denial))
        denial->cause = "something writes to a kernel file that does not exist, and so tries to "
                        "create it. No rule makes that work: correct the path, or remove the write";
    if ((denial->kind == DENIAL_READ || denial->kind == DENIAL_SET) && !denial->property)
        denial->path = denial->name = NULL; /* of the file that holds the type's properties */
}

bool denial_access(const Policy *policy, const Denial *denial, Violation *access) {
    *access = (Violation){.source = policy_find_type(policy, denial->domain),
                          .target = policy_find_type(policy, denial->type),
                          .class_id = policy_find_class(policy, denial->class_name)};
    EACH (name, denial->permissions)
        access->permissions |= policy_find_permission(policy, access->class_id, *name);
    return access->source != NO_ID && access->target != NO_ID && access->permissions;
}
