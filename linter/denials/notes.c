#include "denials/notes.h"

#include "advice/refusals.h"
#include "denials/macro_proposal.h"
#include "denials/needed_access.h"
#include "denials/verdicts.h"

typedef struct {
    TypeId target; /* or NO_ID */
    const char *class_name, *permission;
    const char *step; /* in words */
} NextStep;

static TypeId only_provider(Analysis *analysis, const Violation *access) {
    const Policy *policy = analysis->policy;
    Bitset *providers = policy_sources(analysis->arena, policy, access->target, access->class_id,
                                       policy_find_permission(policy, access->class_id, "add"));
    Strings names = policy_sorted_names(analysis->arena, policy, providers);
    return names.count == 1 ? policy_find_type(policy, names.items[0]) : NO_ID;
}

/* By custom, the domain NAME listens on NAME_socket. */
static NextStep step_after_socket(Analysis *analysis, const char *type) {
    const Policy *policy = analysis->policy;
    const char *server = arena_strndup(analysis->arena, type, strlen(type) - strlen("_socket"));
    if (!type_is_in(analysis, server, "domain"))
        return (NextStep){.target = NO_ID};
    return (NextStep){policy_find_type(policy, server), "unix_stream_socket", "connectto",
                      "connecting to a stream socket"};
}

static NextStep next_step(const Question *question, const Violation *access) {
    Analysis *analysis = question->why->analysis;
    const Denial *denial = &question->group->denial;
    const Strings *logged = &denial->permissions;
    if (ends_with(denial->class_name, "service_manager") && strings_contain(logged, "find"))
        return (NextStep){only_provider(analysis, access), "binder", "call", "calling the service"};
    if (equal(denial->class_name, "sock_file") && strings_contain(logged, "write") &&
        !strings_contain(logged, "create") && ends_with(denial->type, "_socket"))
        return step_after_socket(analysis, denial->type);
    if (equal(denial->class_name, "dir") && !strings_contain(logged, "remove_name") &&
        !type_is_in(analysis, denial->type, "dev_type") &&
        (strings_contain(logged, "write") || strings_contain(logged, "add_name")))
        return (NextStep){access->target, "file", "create", "creating a file there"};
    return (NextStep){.target = NO_ID};
}

static bool is_in_log(const Question *question, const NextStep *next) {
    const char *type = policy_name(question->why->analysis->policy, next->target);
    EACH (other, question->why->groups) {
        const Denial *denial = &(*other)->denial;
        if (denial->kind == DENIAL_AVC && equal(denial->domain, question->group->denial.domain) &&
            equal(denial->type, type) && strings_contain(&denial->permissions, next->permission))
            return true;
    }
    return false;
}

void note_what_follows(Question *question, const Violation *access) {
    Why *why = question->why;
    Analysis *analysis = why->analysis;
    const Denial *denial = &question->group->denial;
    if (denial->kind != DENIAL_AVC)
        return;
    if (strings_contain(&denial->permissions, "module_request")) {
        add_note(question, "the kernel looked for a module on the process's behalf");
        note_dontaudit(question);
    }
    NextStep next = next_step(question, access);
    if (next.target == NO_ID || is_in_log(question, &next))
        return;
    ClassId class_id = policy_find_class(analysis->policy, next.class_name);
    Wish wish = {.access = {access->source, next.target, class_id,
                            policy_find_permission(analysis->policy, class_id, next.permission),
                            false},
                 .ioctl_number = -1};
    if (access_is_allowed(analysis, &wish.access))
        return;
    wish.access.permissions |= permissions_that_follow(analysis->policy, &wish.access);
    bool is_for_vendor =
        !is_private(analysis, access->source) && !is_private(analysis, next.target);
    Proposal proposal = proposal_for_wish(&why->macros[is_for_vendor], &wish);
    add_note(question, proposal_refusals(analysis, &proposal).count
                           ? format(why->arena,
                                    "%s will be denied next, and that cannot be granted", next.step)
                           : format(why->arena, "%s also needs `%s`", next.step,
                                    join(why->arena, &proposal.lines, " ")));
}

void note_dontaudit(Question *question) {
    Analysis *analysis = question->why->analysis;
    Arena *arena = analysis->arena;
    const Denial *denial = &question->group->denial;
    const Statements *statements = analysis->device->policy.statements;
    bool is_nameable =
        !(is_private(analysis, question->domain) && is_vendor_declared(statements, denial->type)) &&
        !(is_private(analysis, question->type) && is_vendor_declared(statements, denial->domain));
    if (denial->kind != DENIAL_AVC || !is_nameable)
        return;
    Violation access = logged_access(question, NULL);
    Strings names =
        policy_permission_names(arena, analysis->policy, access.class_id, access.permissions);
    add_note(question,
             format(arena, "if nothing fails, silence it with `dontaudit %s %s;`",
                    proposal_subject(analysis, &access, NULL),
                    names.count == 1 ? names.items[0]
                                     : format(arena, "{ %s }", join(arena, &names, " "))));
}

void note_domain(Question *question) {
    const char *domain = question->group->denial.domain;
    if (equal(domain, "recovery") || equal(domain, "fastbootd"))
        add_note(question,
                 "this domain runs under the recovery image's policy, which has more "
                 "rules than the one that was tried; its rules go inside recovery_only()");
    else if (question->why->analysis->policy->types[question->domain].is_permissive)
        add_note(question, "this policy makes the domain permissive, so it stops nothing");
}
