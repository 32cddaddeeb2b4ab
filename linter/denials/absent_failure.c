#include "denials/absent_failure.h"

#include "statements/resolved_access.h"

static const char *other_build(Arena *arena, const Device *device) {
    if (!device->build)
        return "the text is from another build";
    return format(arena,
                  "it is corrected already, or the text is from another product or variant (this "
                  "is %s; see --variant)%s",
                  device->build->variant,
                  equal(device->build->variant, "user") ? ". CTS and GTS need a user build" : "");
}

/* The statements that grant the logged access. */
static Records granting_lines(Analysis *analysis, const Failure *failure) {
    const Policy *policy = analysis->policy;
    const char *const *names = failure->names.items;
    const Statements *statements = analysis->device->policy.statements;
    TypeId source = policy_find_type(policy, names[0]);
    TypeId target = equal(names[1], "self") ? source : policy_find_type(policy, names[1]);
    ClassId class_id = policy_find_class(policy, names[2]);
    Records lines = {0};
    if (!statements || source == NO_ID || target == NO_ID || class_id == NO_ID)
        return lines;
    Permissions logged = 0;
    Span word;
    for (Span rest = span_of(or_empty(failure->permissions)); span_next_word(&rest, &word);)
        logged |= policy_find_permission(policy, class_id, span_copy(analysis->arena, word));
    if (logged & ~policy_allowed(policy, source, target, class_id))
        return lines;
    Location last = {0};
    EACH (grant, statements->grants) {
        if (grant->access->extended || location_compare(grant->where, last) == 0 ||
            !(resolver_permissions(analysis->resolver, grant->access, class_id) & logged) ||
            !resolver_covers(analysis->resolver, grant, source, target))
            continue;
        last = grant->where;
        PUSH(analysis->arena, lines, record_of_line(analysis->arena, "this line", last));
    }
    return lines;
}

/* Why the rule that would report it did not run, or NULL. */
static const char *skip_reason(const Checked *checked, const Failure *failure) {
    Strings ids = split(checked->arena, failure->words->rule_ids, ' ');
    const char *id = ids.count ? ids.items[0] : "";
    if (failure->words->kind == FAILURE_OF_ACCESS)
        id = "neverallow";
    EACH (skip, checked->result->skips)
        if (failure->words->kind != FAILURE_TO_COMPILE && equal(skip->what, id))
            return format(checked->arena, "the rule %s did not run: %s", id, skip->reason);
    return NULL;
}

/* A type that the failure names and the policy lacks, or NULL. */
static const char *unknown_type(Analysis *analysis, const Failure *failure) {
    size_t count = failure->words->kind == FAILURE_OF_ACCESS ? 2 : failure->names.count;
    for (size_t i = 0; i < count; i++) {
        const char *name = failure->names.items[i];
        if (!strchr(name, '.') && !equal(name, "self") && !starts_with(name, "base_typeattr_") &&
            !resolver_knows(analysis->resolver, name))
            return name;
    }
    return NULL;
}

static const char *likely_reason(const Checked *checked, const Failure *failure) {
    Arena *arena = checked->arena;
    const Device *device = checked->analysis->device;
    const char *skipped = skip_reason(checked, failure);
    const char *unknown = unknown_type(checked->analysis, failure);
    if (skipped)
        return skipped;
    if (failure->words->kind == FAILURE_TO_COMPILE && !failure->file && device->boot)
        return "its policy compiles, so the phone has another system or vendor; give that one with "
               "--partition";
    if (failure->words->kind == FAILURE_TO_COMPILE)
        return format(arena, "its policy compiles, so %s", other_build(arena, device));
    if (unknown)
        return format(arena, "it has no %s, so %s", unknown, other_build(arena, device));
    return other_build(arena, device);
}

void answer_absent_failure(const Checked *checked, const Failure *failure, Record *answer) {
    Analysis *analysis = checked->analysis;
    const char *advice = failure->words->advice;
    Records lines = failure->words->kind == FAILURE_OF_ACCESS ? granting_lines(analysis, failure)
                                                              : (Records){0};
    if (advice) {
        const ContextEntry *entry =
            failure->names.count
                ? contexts_lookup(analysis->device->property_contexts, failure->names.items[0])
                      .entry
                : NULL;
        if (entry)
            record_child(answer, "entry", "entry", record_of_entry(checked->arena, entry));
        record_text(answer, "advice", "fix", advice);
        record_text(answer, "note", "note",
                    "check has no rule for this, as it has no copy of AOSP");
    } else if (lines.count) {
        record_children(answer, "granted_by", "granted by", lines);
        record_text(answer, "advice", "fix", "remove the access");
        record_text(
            answer, "note", "note",
            "this input has no such finding, as none of its own assertions forbids the "
            "access. The platform's neverallow was likely edited, or is of another release; "
            "CTS has its own copy, which check --all takes with --rules");
    } else {
        record_text(answer, "advice", "no finding",
                    format(checked->arena, "this input has no such finding; %s",
                           likely_reason(checked, failure)));
    }
}
