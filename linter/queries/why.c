#include "queries/why.h"

#include "advice/catch_all.h"
#include "advice/ioctl_proposal.h"
#include "advice/refusals.h"
#include "advice/vendor_init_advice.h"
#include "queries/denial_groups.h"
#include "queries/property_users.h"

static void conclude(Record *record, const char *verdict, const char *title, const char *text) {
    record_text(record, "verdict", NULL, verdict);
    record_text(record, "advice", title, text);
}

static void conclude_refused(Analysis *analysis, Record *record, const Refusals *refusals,
                             const char *instead) {
    enum { MOST_ASSERTIONS = 3 };
    Arena *arena = analysis->arena;
    Records broken = {0};
    size_t assertions = 0;
    EACH (refusal, *refusals) {
        if (!refusal->rule && assertions++ >= MOST_ASSERTIONS)
            continue;
        Record *entry =
            record_new(arena,
                       refusal->rule ? format(arena, "%s [%s]", refusal->reason, refusal->rule->id)
                                     : refusal->reason,
                       refusal->where);
        record_text(entry, "rule", NULL, refusal->rule ? refusal->rule->id : NULL);
        record_text(entry, "message", NULL, refusal->reason);
        PUSH(arena, broken, entry);
        instead = instead ? instead : refusal->instead;
    }
    if (broken.count)
        record_children(record, "breaks", "granting it breaks", broken);
    conclude(record, "refused", "instead", instead ? instead : "remove the need for this access");
}

static void conclude_proposal(Analysis *analysis, Record *record, const Proposal *proposal,
                              const char *instead) {
    Refusals refusals = proposal_refusals(analysis, proposal);
    if (refusals.count) {
        conclude_refused(analysis, record, &refusals, instead);
        return;
    }
    record_text(record, "verdict", NULL, "add");
    record_text(record, "add", "add", join(analysis->arena, &proposal->lines, " "));
    if (!analysis->device->policy.statements)
        record_text(record, "note", "note",
                    "a binary policy holds no assertions, so only the rules were tried; the build "
                    "may still refuse this");
}

static void conclude_allowed(Record *record, const Denial *denial) {
    conclude(record, "allowed", "already allowed",
             denial->levels_differ ? "the levels differ, so an MLS constraint may be the cause; "
                                     "else the log is from another build"
                                   : "the log may be from another build");
}

static bool is_core(Analysis *analysis, TypeId domain) {
    return bitset_has(resolver_named(analysis->resolver, "coredomain"), domain);
}

static void answer_property(Analysis *analysis, Record *record, const Denial *denial, TypeId domain,
                            TypeId type) {
    PropertyUse use = denial->kind == DENIAL_READ ? WANTS_TO_READ : WANTS_TO_SET;
    Proposal proposal = proposal_for_property(analysis, domain, type, use);
    bool is_allowed = true;
    EACH (grant, proposal.grants)
        if (use == WANTS_TO_READ || grant == proposal.grants.items)
            is_allowed &= !(grant->permissions &
                            ~policy_allowed(analysis->policy, domain, type, grant->class_id));
    if (is_allowed && (use == WANTS_TO_READ || denial->prop_file ||
                       domain_reaches_property_socket(analysis, domain))) {
        conclude_allowed(record, denial);
        return;
    }
    const char *instead = advice_for_unlabelled(analysis, denial->type, !is_core(analysis, domain));
    if (instead && use == WANTS_TO_SET) {
        /* Whatever else is known, no Android lets ordinary domains set the catch-all labels. */
        Refusals refusals = proposal_refusals(analysis, &proposal);
        conclude_refused(analysis, record, &refusals, instead);
        return;
    }
    if (!instead && equal(denial->domain, "vendor_init") && analysis->device->policy.statements)
        instead = advice_for_vendor_init(analysis, denial->type, use);
    conclude_proposal(analysis, record, &proposal, instead);
}

/* With no domain in the log, say for which kinds of domain the line would be allowed. */
static void answer_unknown_domain(Analysis *analysis, Record *record, const Denial *denial,
                                  TypeId type) {
    Arena *arena = analysis->arena;
    PropertyUse use = denial->kind == DENIAL_READ ? WANTS_TO_READ : WANTS_TO_SET;
    explain_users(analysis, record, type);
    const char *unlabelled = advice_for_unlabelled(analysis, denial->type, true);
    if (unlabelled) {
        conclude(record, "unknown-domain", "advice", unlabelled);
        return;
    }
    Bitset *allowed = domains_that_may_be_given(analysis, type, use);
    Strings names = policy_sorted_names(arena, analysis->policy, allowed);
    record_names(record, "lawful_for", "could be given it", names);
    conclude(
        record, "unknown-domain", "advice",
        names.count
            ? format(arena,
                     "the log does not name the domain (ps -Z does, and so does an avc line); if "
                     "it is one "
                     "that could be given it, add %s for it",
                     use == WANTS_TO_SET ? "set_prop" : "get_prop")
            : "no further domain may be given this; use a property of your own, or a HAL call");
}

static void answer_access(Analysis *analysis, Record *record, const Denial *denial, TypeId domain,
                          TypeId type) {
    const Policy *policy = analysis->policy;
    Violation access = {.source = domain,
                        .target = type,
                        .class_id = policy_find_class(policy, denial->class_name)};
    EACH (name, denial->permissions) {
        Permissions bit = policy_find_permission(policy, access.class_id, *name);
        access.permissions |= bit;
        if (!bit) {
            conclude(record, "unknown-name", "unknown",
                     format(analysis->arena,
                            "the policy has no permission %s in a class %s; the log may be from "
                            "another build",
                            *name, denial->class_name));
            return;
        }
    }
    int number = strings_contain(&denial->permissions, "ioctl") ? denial->ioctl_number : -1;
    Proposal proposal = number < 0 ? proposal_for_access(analysis, &access)
                                   : proposal_for_ioctl(analysis, &access, number);
    if (!proposal.lines.count) {
        conclude_allowed(record, denial);
        return;
    }
    if (is_socket_denial(denial)) {
        record_text(record, "cause", "cause",
                    "the domain cannot reach the property socket; set_prop for the property's type "
                    "grants that too");
        Proposal both_steps = proposal_for_socket(analysis, domain);
        proposal = both_steps.lines.count ? both_steps : proposal;
    }
    conclude_proposal(analysis, record, &proposal, NULL);
}

static const char *headline(Arena *arena, const DenialGroup *group) {
    const Denial *denial = &group->denial;
    const char *who = denial->domain ? denial->domain : "a process";
    const char *times = group->count > 1 ? format(arena, " (%zu lines)", group->count) : "";
    if (denial->kind == DENIAL_AVC)
        return format(arena, "%s was denied { %s } on %s:%s%s", who,
                      join(arena, &denial->permissions, " "), denial->type, denial->class_name,
                      times);
    return format(arena, "%s could not %s %s%s", who, denial->kind == DENIAL_READ ? "read" : "set",
                  group->properties.count ? join_some(arena, &group->properties, 3) : denial->type,
                  times);
}

static Record *describe_group(Analysis *analysis, const DenialGroup *group) {
    Arena *arena = analysis->arena;
    const Denial *denial = &group->denial;
    Record *record = record_new(arena, headline(arena, group), (Location){0});
    record_text(record, "domain", NULL, denial->domain);
    record_text(record, "type", group->properties.count ? "label" : NULL, denial->type);
    record_text(record, "class", NULL, denial->class_name);
    if (denial->permissions.count)
        record_names(record, "permissions", NULL, denial->permissions);
    record_number(record, "count", group->count);
    record_text(record, "file", "file", denial->prop_file);
    if (group->properties.count) {
        const ContextEntry *entry =
            contexts_lookup(analysis->device->property_contexts, group->properties.items[0]).entry;
        record_names(record, "properties", NULL, group->properties);
        if (entry && equal(entry->type, or_empty(denial->type)))
            record_child(record, "entry", "entry", record_of_entry(arena, entry));
    }
    if (denial->kind == DENIAL_SOCKET)
        record_text(
            record, "cause", "cause",
            "errno 13: the domain cannot reach the property socket, as it has no set_prop at all");
    return record;
}

static Record *answer_group(Analysis *analysis, const DenialGroup *group) {
    const Denial *denial = &group->denial;
    Record *record = describe_group(analysis, group);
    TypeId domain = policy_find_type(analysis->policy, or_empty(denial->domain));
    TypeId type = policy_find_type(analysis->policy, or_empty(denial->type));
    if (denial->kind == DENIAL_OTHER_SET)
        conclude(record, "not-policy", "not the policy", denial->cause);
    else if (!denial->type)
        conclude(record, "unknown-name", "unknown",
                 "its label is not known: give the platform's property_contexts too (--contexts)");
    else if (type == NO_ID || (denial->domain && domain == NO_ID))
        conclude(record, "unknown-name", "unknown",
                 format(analysis->arena,
                        "the policy has no type %s; the log may be from another build",
                        type == NO_ID ? denial->type : denial->domain));
    else if (denial->kind == DENIAL_AVC)
        answer_access(analysis, record, denial, domain, type);
    else if (denial->domain)
        answer_property(analysis, record, denial, domain, type);
    else
        answer_unknown_domain(analysis, record, denial, type);
    return record;
}

Record *explain_log(Analysis *analysis, const File *file) {
    Arena *arena = analysis->arena;
    DenialLog read = denials_read(arena, file);
    DenialGroups groups = denial_groups(analysis, &read);
    Records answers = {0};
    EACH (group, groups)
        PUSH(arena, answers, answer_group(analysis, *group));
    Text summary = {.arena = arena};
    text_printf(&summary, "%zu distinct denial%s in %zu line%s", answers.count,
                plural(answers.count), read.denials.count, plural(read.denials.count));
    if (read.unreadable)
        text_printf(&summary, "; %zu more %s cut short, and not read", read.unreadable,
                    read.unreadable == 1 ? "is" : "are");
    Record *record =
        record_new(arena, answers.count || read.unreadable ? summary.data : "no denials in the log",
                   (Location){0});
    record_children(record, "denials", "", answers);
    record_number(record, "unreadable_lines", read.unreadable);
    return analysis->run->error ? NULL : record;
}
