#include "denials/macro_proposal.h"

#include "advice/refusals.h"
#include "denials/ioctl_proposal.h"

typedef enum { FOR_FILES, FOR_FOLDERS, FOR_OWN_SOCKETS, FOR_OTHERS } ClassFamily;

/* The first row counts in which the access has one permission of each list. */
static const struct {
    ClassFamily family;
    const char *macro, *some, *more;
} PERMISSION_MACROS[] = {
    {FOR_FILES, "create_file_perms", "create", NULL},
    {FOR_FILES, "rx_file_perms", "execute_no_trans", NULL},
    {FOR_FILES, "rw_file_perms", "read", "write"},
    {FOR_FILES, "ra_file_perms", "read", "append"},
    {FOR_FILES, "w_file_perms", "write append", NULL},
    {FOR_FILES, "r_file_perms", "read open", NULL},
    {FOR_FOLDERS, "create_dir_perms", "create", NULL},
    {FOR_FOLDERS, "rw_dir_perms", "read", "write add_name remove_name"},
    {FOR_FOLDERS, "w_dir_perms", "write add_name remove_name", NULL},
    {FOR_FOLDERS, "r_dir_perms", "read open", NULL},
    {FOR_OWN_SOCKETS, "create_socket_perms_no_ioctl", "create", NULL},
    {FOR_OWN_SOCKETS, "rw_socket_perms_no_ioctl", "read write bind connect", NULL},
};

static Permissions named(const Policy *policy, ClassId class_id, const char *names) {
    Permissions permissions = 0;
    Span word;
    for (Span rest = span_of(names); span_next_word(&rest, &word);)
        for (int bit = 0; bit < MAX_PERMISSIONS; bit++)
            if (span_is(word, or_empty(policy->classes[class_id].permission_names[bit])))
                permissions |= (Permissions)1 << bit;
    return permissions;
}

static bool has_any(const Policy *policy, const Violation *access, const char *names) {
    return access->permissions & named(policy, access->class_id, names);
}

static bool is_openable(const char *class_name) {
    static const char *const classes[] = {"file", "chr_file", "blk_file", "fifo_file", NULL};
    return table_index(classes, class_name) >= 0;
}

Permissions permissions_that_follow(const Policy *policy, const Violation *access) {
    const char *class_name = policy->classes[access->class_id].name;
    const char *next = "";
    if (equal(class_name, "file") && has_any(policy, access, "execute"))
        next = policy_transition(policy, access->source, access->target) == NO_ID
                   ? "open read map execute_no_trans"
                   : "open read";
    else if ((equal(class_name, "dir") && has_any(policy, access, "read")) ||
             (is_openable(class_name) && has_any(policy, access, "read write append create")))
        next = "open";
    return named(policy, access->class_id, next);
}

static ClassFamily family_of(Analysis *analysis, const Violation *access) {
    const Policy *policy = analysis->policy;
    const char *class_name = policy->classes[access->class_id].name;
    if (equal(class_name, "fifo_file") &&
        type_is_in(analysis, policy_name(policy, access->target), "domain"))
        return FOR_OTHERS; /* a pipe is passed, and never opened */
    if (is_openable(class_name) || equal(class_name, "lnk_file") ||
        (equal(class_name, "sock_file") && has_any(policy, access, "create")))
        return FOR_FILES;
    if (equal(class_name, "dir"))
        return FOR_FOLDERS;
    return ends_with(class_name, "socket") && access->source == access->target ? FOR_OWN_SOCKETS
                                                                               : FOR_OTHERS;
}

static bool with_permission_macro(Macros *macros, const Wish *wish, Proposal *proposal) {
    Analysis *analysis = macros->analysis;
    Arena *arena = analysis->arena;
    const Policy *policy = analysis->policy;
    Violation access = wish->access;
    ClassFamily family = family_of(analysis, &access);
    for (size_t i = 0; i < COUNT_OF(PERMISSION_MACROS); i++) {
        const char *macro = PERMISSION_MACROS[i].macro;
        const char *more = PERMISSION_MACROS[i].more;
        if (PERMISSION_MACROS[i].family != family ||
            !has_any(policy, &access, PERMISSION_MACROS[i].some) ||
            (more && !has_any(policy, &access, more)))
            continue;
        Permissions granted = macro_permissions(macros, macro, access.class_id);
        Strings words =
            policy_permission_names(arena, policy, access.class_id, access.permissions & ~granted);
        PUSH(arena, words, macro);
        access.permissions |= granted;
        PUSH(arena, proposal->grants, access);
        PUSH(arena, proposal->lines,
             format(arena, words.count == 1 ? "allow %s %s;" : "allow %s { %s };",
                    proposal_subject(analysis, &access, wish->planned), join(arena, &words, " ")));
        return granted != 0;
    }
    return false;
}

static const char *called_macro(Analysis *analysis, const Wish *wish) {
    const Policy *policy = analysis->policy;
    const Violation *access = &wish->access;
    const char *class_name = policy->classes[access->class_id].name;
    const char *target = policy_name(policy, access->target);
    if (equal(class_name, "property_service"))
        return "set_prop";
    if (equal(class_name, "file") && type_is_in(analysis, target, "property_type"))
        return "get_prop";
    if (ends_with(class_name, "service_manager") && has_any(policy, access, "add"))
        return starts_with(class_name, "hw") ? "add_hwservice" : "add_service";
    if (equal(class_name, "chr_file") && equal(target, "vndbinder_device") && !wish->planned)
        return "vndbinder_use";
    if (!equal(class_name, "binder") || !has_any(policy, access, "call"))
        return NULL;
    return equal(target, "servicemanager")      ? "binder_use"
           : equal(target, "hwservicemanager")  ? "hwbinder_use"
           : equal(target, "vndservicemanager") ? "vndbinder_use"
                                                : "binder_call";
}

static bool has_other_provider(Analysis *analysis, const Wish *wish) {
    const Violation *access = &wish->access;
    Bitset *providers =
        policy_sources(analysis->arena, analysis->policy, access->target, access->class_id,
                       named(analysis->policy, access->class_id, "add"));
    return wish->is_shared || (!wish->planned && !bitset_is_empty(providers));
}

static bool with_called_macro(Macros *macros, const Wish *wish, Proposal *proposal) {
    Analysis *analysis = macros->analysis;
    const Violation *access = &wish->access;
    const char *macro = called_macro(analysis, wish);
    PUSH(analysis->arena, proposal->grants, *access);
    if (!macro || !macro_grants(macros, macro, access->source, access->target, &proposal->grants) ||
        (macro_asserts(macros, macro) && has_other_provider(analysis, wish)))
        return false;
    Permissions lacking = access->permissions;
    EACH (grant, proposal->grants)
        if (grant > proposal->grants.items && grant->source == access->source &&
            grant->target == access->target && grant->class_id == access->class_id)
            lacking &= ~grant->permissions;
    const char *source = policy_name(analysis->policy, access->source);
    const char *target =
        wish->planned ? wish->planned->name : policy_name(analysis->policy, access->target);
    PUSH(analysis->arena, proposal->lines,
         ends_with(macro, "_use") ? format(analysis->arena, "%s(%s)", macro, source)
                                  : format(analysis->arena, "%s(%s, %s)", macro, source, target));
    return !lacking;
}

Proposal proposal_for_wish(Macros *macros, const Wish *wish) {
    Analysis *analysis = macros->analysis;
    const char *class_name = analysis->policy->classes[wish->access.class_id].name;
    Proposal proposal = {.ioctl_number = -1, .planned = wish->planned};
    /* A set needs the socket too, so no less than the macro will do. */
    if (with_called_macro(macros, wish, &proposal) &&
        (equal(class_name, "property_service") || !proposal_refusals(analysis, &proposal).count))
        return proposal;
    proposal = (Proposal){.ioctl_number = -1, .planned = wish->planned};
    if (with_permission_macro(macros, wish, &proposal)) {
        proposal_add_ioctl(analysis, &proposal, wish->ioctl_number);
        if (!proposal_refusals(analysis, &proposal).count)
            return proposal;
    }
    proposal = proposal_for_access(analysis, &wish->access, wish->planned);
    proposal_add_ioctl(analysis, &proposal, wish->ioctl_number);
    return proposal;
}
