#include "denials/why.h"

#include "advice/catch_all.h"
#include "denials/access_answer.h"
#include "denials/boot_answer.h"
#include "denials/denial_links.h"
#include "denials/failure_answer.h"
#include "denials/notes.h"
#include "denials/shell_answer.h"
#include "denials/verdicts.h"
#include "explain/property_users.h"

static const char *two_causes(Arena *arena, const Denial *denial) {
    return format(arena,
                  "code 0x20 has two causes. Either init cannot find or start %s, which is not the "
                  "policy; or the domain may not set this label. init's own line says which: look "
                  "in dmesg for \"Control message\" or \"Invalid permissions\"",
                  strstr(denial->property, "interface") ? "a service that declares the interface"
                                                        : "the service");
}

/* Vendor domains can read the vendor's catch-all label, so a denied reader is a coredomain. */
static void list_own_labels(Question *question) {
    Why *why = question->why;
    const Denial *denial = &question->group->denial;
    PolicyLines lines = {0};
    EACH (object, question->group->objects) {
        const OwnType *own =
            own_type_for(&why->own_types, &(LoggedObject){denial->type, "file", NULL, object->name},
                         (ObjectUsers){.has_core = denial->kind == DENIAL_READ});
        if (own) {
            add_line(why->arena, &lines, own->declaration);
            add_line(why->arena, &lines, own->label);
        }
    }
    list_lines(question, &lines, false);
}

/* With no domain in the log, say for which kinds of domain the line would be allowed. */
static void answer_unknown_domain(Question *question) {
    Analysis *analysis = question->why->analysis;
    Arena *arena = analysis->arena;
    const Denial *denial = &question->group->denial;
    PropertyUse use = denial->kind == DENIAL_READ ? WANTS_TO_READ : WANTS_TO_SET;
    explain_users(analysis, question->record, question->type);
    const char *advice = denial->has_two_causes
                             ? two_causes(arena, denial)
                             : advice_for_unlabelled(analysis, denial->type, true);
    if (advice) {
        conclude(question, "unknown-domain", "advice", advice);
        if (equal(denial->type, "vendor_default_prop"))
            list_own_labels(question);
        return;
    }
    Bitset *allowed = domains_that_may_be_given(analysis, question->type, use);
    Strings names = policy_sorted_names(arena, analysis->policy, allowed);
    record_names(question->record, "lawful_for", "could be given it", names);
    conclude(
        question, "unknown-domain", "advice",
        names.count
            ? format(arena,
                     "the log does not name the domain (ps -Z does, and so does an avc line); "
                     "if it is one that could be given it, add %s for it",
                     use == WANTS_TO_SET ? "set_prop" : "get_prop")
            : "no further domain may be given this; use a property of your own, or a HAL call");
}

static const char *headline(Arena *arena, const DenialGroup *group) {
    const Denial *denial = &group->denial;
    const char *who = denial->domain ? denial->domain : "a process";
    const char *times = group->count > 1 ? format(arena, " (%zu lines)", group->count) : "";
    if (denial->message)
        return format(arena, "%s%s", denial->message, times);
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
    record_text(record, "type", group->properties.count || denial->message ? "label" : NULL,
                denial->type);
    record_text(record, "class", NULL, denial->class_name);
    if (denial->permissions.count)
        record_names(record, "permissions", NULL, denial->permissions);
    record_number(record, "count", group->count);
    record_text(record, "message", NULL, denial->message);
    record_text(record, "rule", NULL, denial->rule_id);
    record_text(record, "file", "file", denial->prop_file);
    if (group->properties.count)
        record_names(record, "properties", NULL, group->properties);
    if (group->properties.count && group->objects.count) {
        const ContextEntry *entry =
            contexts_lookup(analysis->device->property_contexts, group->objects.items->name).entry;
        if (entry && equal(entry->type, or_empty(denial->type)))
            record_child(record, "entry", "entry", record_of_entry(arena, entry));
    }
    if (denial->kind == DENIAL_SOCKET)
        record_text(
            record, "cause", "cause",
            "errno 13: the domain cannot reach the property socket, as it has no set_prop at all");
    else if (denial->kind == DENIAL_READ)
        record_text(record, "cause", "cause", denial->cause);
    return record;
}

/* What the log names and the policy lacks, or NULL. */
static const char *unknown_name(const Question *question) {
    const Denial *denial = &question->group->denial;
    const Policy *policy = question->why->analysis->policy;
    if (question->type == NO_ID || (denial->domain && question->domain == NO_ID))
        return format(question->why->arena, "type %s",
                      question->type == NO_ID ? denial->type : denial->domain);
    if (denial->kind != DENIAL_AVC)
        return question->class_id == NO_ID ? "class for properties" : NULL;
    EACH (name, denial->permissions)
        if (!policy_find_permission(policy, question->class_id, *name))
            return format(question->why->arena, "permission %s in a class %s", *name,
                          denial->class_name);
    return NULL;
}

static void answer_known_domain(Question *question) {
    if (!is_shells_set(&question->group->denial) || !answer_shell(question))
        answer_access(question);
    note_domain(question);
}

static const char *other_builds(const Device *device) {
    return device->build && equal(device->build->variant, "user")
               ? ", such as a userdebug one (--variant userdebug)"
               : "";
}

static void answer(Question *question) {
    const Denial *denial = &question->group->denial;
    if (denial->kind == DENIAL_READ && denial->rule_id && answer_trigger(question))
        return;
    if (denial->kind == DENIAL_OTHER_SET || (denial->kind == DENIAL_AVC && denial->cause))
        conclude(question, "not-policy", "not the policy", denial->cause);
    else if (denial->kind == DENIAL_BAD_FILE)
        answer_bad_file(question);
    else if (denial->kind == DENIAL_NO_DOMAIN)
        answer_no_domain(question);
    else if (!denial->type)
        conclude(question, "unknown-name", "unknown",
                 "its label is not known: give the platform's property_contexts too (--contexts)");
    else if (unknown_name(question))
        conclude(question, "unknown-name", "unknown",
                 format(question->why->arena,
                        "the policy has no %s; the log may be from another build%s",
                        unknown_name(question), other_builds(question->why->analysis->device)));
    else if (denial->domain)
        answer_known_domain(question);
    else
        answer_unknown_domain(question);
}

static Record *answer_group(Why *why, const DenialGroup *group) {
    const Denial *denial = &group->denial;
    const Policy *policy = why->analysis->policy;
    const PropertyAccess *property = &why->analysis->device->property_access;
    Question question = {.why = why,
                         .group = group,
                         .record = describe_group(why->analysis, group),
                         .domain = policy_find_type(policy, or_empty(denial->domain)),
                         .type = policy_find_type(policy, or_empty(denial->type)),
                         .class_id = denial->kind == DENIAL_AVC
                                         ? policy_find_class(policy, denial->class_name)
                                     : denial->kind == DENIAL_READ ? property->read_class
                                                                   : property->set_class};
    answer(&question);
    if (question.notes.count)
        record_text(question.record, "note", "note", join(why->arena, &question.notes, "; "));
    return question.record;
}

/* Denials of init's socket come last, as the answer to a denied set may cover them. */
static Records answer_groups(Why *why) {
    Records answers = {0};
    EACH (group, why->groups)
        PUSH(why->arena, answers,
             is_socket_denial(&(*group)->denial) ? NULL : answer_group(why, *group));
    for (size_t i = 0; i < answers.count; i++)
        if (!answers.items[i])
            answers.items[i] = answer_group(why, why->groups.items[i]);
    return answers;
}

LogNeeds log_needs(const Log *log) {
    LogNeeds needs = {.device = log->denials.count || !log->failures.count,
                      .findings = log->failures.count > 0};
    EACH (denial, log->denials) {
        needs.findings |= denial->kind == DENIAL_BAD_FILE ||
                          (denial->rule_id && denial->kind != DENIAL_NO_DOMAIN);
        needs.other_variant |= is_shells_set(denial);
    }
    return needs;
}

static const char *summary_of(Arena *arena, const Log *log, size_t groups) {
    Strings parts = {0};
    size_t lines = 0;
    EACH (denial, log->denials)
        lines += denial->count;
    if (log->failures.count)
        PUSH(arena, parts,
             format(arena, "%zu failure%s", log->failures.count, plural(log->failures.count)));
    if (lines && !groups)
        PUSH(arena, parts,
             format(arena, "%zu other line%s cannot be answered until the input compiles", lines,
                    plural(lines)));
    else if (groups || log->unreadable)
        PUSH(arena, parts,
             format(arena, "%zu distinct denial%s in %zu line%s", groups, plural(groups), lines,
                    plural(lines)));
    if (log->unreadable)
        PUSH(arena, parts,
             format(arena, "%zu more %s cut short, and not read", log->unreadable,
                    log->unreadable == 1 ? "is" : "are"));
    if (parts.count)
        return join(arena, &parts, "; ");
    return log->has_other_failure ? "no denials in the log; it tells of a failure, but in words "
                                    "that are not known to be about the policy"
                                  : "no denials in the log";
}

LogAnswer explain_log(Log *log, Checked *checked, Analysis *analysis, const Device *other_variant) {
    Arena *arena = checked->arena;
    Why why = {.analysis = analysis,
               .arena = arena,
               .macros = {{.analysis = analysis}, {.analysis = analysis, .is_for_vendor = true}},
               .own_types = {.analysis = analysis},
               .checked = checked,
               .other_variant = other_variant};
    LogAnswer whole = {.is_whole = analysis || !log->denials.count};
    Records answers = {0};
    EACH (failure, log->failures)
        PUSH(arena, answers, answer_failure(checked, *failure, &whole.is_whole));
    if (analysis) {
        denials_link(arena, &log->denials);
        why.groups = denial_groups(analysis, &log->denials);
        Records of_denials = answer_groups(&why);
        EACH (record, of_denials)
            PUSH(arena, answers, *record);
    }
    whole.record = record_new(arena, summary_of(arena, log, why.groups.count), (Location){0});
    record_children(whole.record, "denials", "", answers);
    record_number(whole.record, "unreadable_lines", log->unreadable);
    whole.remedies = why.remedies;
    return whole;
}
