#include "advice/proposal.h"

#include "base/android.h"

static void add_grant(Analysis *analysis, Violations *grants, TypeId domain, TypeId type,
                      const char *class_name, const char *permissions) {
    Violation grant = {.source = domain,
                       .target = type,
                       .class_id = policy_find_class(analysis->policy, class_name)};
    Strings names = split(analysis->arena, permissions, ' ');
    EACH (name, names)
        grant.permissions |= policy_find_permission(analysis->policy, grant.class_id, *name);
    if (grant.permissions && type != NO_ID)
        PUSH(analysis->arena, *grants, grant);
}

static void add_socket_grants(Analysis *analysis, Violations *grants, TypeId domain) {
    add_grant(analysis, grants, domain, policy_find_type(analysis->policy, "property_socket"),
              "sock_file", "write");
    add_grant(analysis, grants, domain, policy_find_type(analysis->policy, "init"),
              "unix_stream_socket", "connectto");
}

bool access_is_allowed(const Analysis *analysis, const Violation *access) {
    return !(access->permissions &
             ~policy_allowed(analysis->policy, access->source, access->target, access->class_id));
}

bool domain_reaches_property_socket(Analysis *analysis, TypeId domain) {
    Violations grants = {0};
    add_socket_grants(analysis, &grants, domain);
    EACH (grant, grants)
        if (!access_is_allowed(analysis, grant))
            return false;
    return true;
}

Proposal proposal_for_property(Analysis *analysis, TypeId domain, TypeId type, PropertyUse use) {
    Proposal proposal = {.ioctl_number = -1};
    PUSH(analysis->arena, proposal.lines,
         format(analysis->arena, "%s(%s, %s)", use == WANTS_TO_SET ? "set_prop" : "get_prop",
                policy_name(analysis->policy, domain), policy_name(analysis->policy, type)));
    if (use == WANTS_TO_SET)
        add_grant(analysis, &proposal.grants, domain, type, "property_service", "set");
    add_grant(analysis, &proposal.grants, domain, type, "file",
              analysis->device->facts.sdk < ANDROID_10 ? "getattr open read map ioctl lock"
                                                       : "getattr open read map");
    if (use == WANTS_TO_SET)
        add_socket_grants(analysis, &proposal.grants, domain);
    return proposal;
}

Proposal proposal_for_socket(Analysis *analysis, TypeId domain) {
    Proposal proposal = {.ioctl_number = -1};
    add_socket_grants(analysis, &proposal.grants, domain);
    EACH (grant, proposal.grants) {
        Proposal step = proposal_for_access(analysis, grant, NULL);
        strings_extend(analysis->arena, &proposal.lines, &step.lines);
    }
    return proposal;
}

const char *proposal_subject(Analysis *analysis, const Violation *access,
                             const PlannedType *planned) {
    const Policy *policy = analysis->policy;
    return format(analysis->arena, "%s %s:%s", policy_name(policy, access->source),
                  planned                            ? planned->name
                  : access->source == access->target ? "self"
                                                     : policy_name(policy, access->target),
                  policy->classes[access->class_id].name);
}

Proposal proposal_for_access(Analysis *analysis, const Violation *access,
                             const PlannedType *planned) {
    Arena *arena = analysis->arena;
    const Policy *policy = analysis->policy;
    Proposal proposal = {.ioctl_number = -1, .planned = planned};
    PUSH(arena, proposal.grants, *access);
    Permissions lacking = access->permissions;
    if (!planned)
        lacking &= ~policy_allowed(policy, access->source, access->target, access->class_id);
    Strings names = policy_permission_names(arena, policy, access->class_id, lacking);
    if (names.count)
        PUSH(arena, proposal.lines,
             format(arena, names.count == 1 ? "allow %s %s;" : "allow %s { %s };",
                    proposal_subject(analysis, access, planned), join(arena, &names, " ")));
    return proposal;
}
