#include "denials/verdicts.h"

#include "advice/assertion_advice.h"

void conclude(Question *question, const char *verdict, const char *title, const char *advice) {
    record_text(question->record, "verdict", NULL, verdict);
    record_text(question->record, "advice", title, advice);
}

void conclude_allowed(Question *question) {
    conclude(question, "allowed", "already allowed", "the log may be from another build");
}

static Record *record_of_refusal(Analysis *analysis, const Refusal *refusal) {
    Arena *arena = analysis->arena;
    const char *quote = refusal->assertion ? quoted_assertion(analysis, refusal->assertion) : NULL;
    Record *entry =
        record_new(arena,
                   refusal->rule ? format(arena, "%s [%s]", refusal->reason, refusal->rule->id)
                   : quote       ? quote
                                 : refusal->reason,
                   refusal->where);
    record_text(entry, "rule", NULL, refusal->rule ? refusal->rule->id : NULL);
    record_text(entry, "message", NULL, refusal->reason);
    record_text(entry, "assertion", NULL, quote);
    return entry;
}

void conclude_refused(Question *question, const Refusals *refusals, const char *instead) {
    enum { MOST_ASSERTIONS = 3 };
    Records broken = {0};
    Strings listed = {0}; /* vendor CIL repeats the platform's assertions */
    size_t assertions = 0;
    EACH (refusal, *refusals) {
        Record *entry = record_of_refusal(question->why->analysis, refusal);
        bool is_repeated =
            entry->headline != refusal->reason && strings_contain(&listed, entry->headline);
        if (is_repeated || (refusal->assertion && assertions++ >= MOST_ASSERTIONS))
            continue;
        PUSH(question->why->arena, listed, entry->headline);
        PUSH(question->why->arena, broken, entry);
        instead = instead ? instead : refusal->instead;
    }
    if (broken.count)
        record_children(question->record, "breaks", "granting it breaks", broken);
    conclude(question, "refused", "instead", instead ? instead : "remove the need for this access");
}

void add_note(Question *question, const char *note) {
    if (!strings_contain(&question->notes, note))
        PUSH(question->why->arena, question->notes, note);
}

void add_line(Arena *arena, PolicyLines *lines, PolicyLine line) {
    EACH (known, *lines)
        if (equal(known->text, line.text))
            return;
    PUSH(arena, *lines, line);
}

void add_rule_lines(Question *question, PolicyLines *lines, const Proposal *proposal,
                    bool is_for_vendor) {
    Why *why = question->why;
    const Policy *policy = why->analysis->policy;
    const Violation *grant = proposal->grants.items;
    const char *file = format(why->arena, "%s.te", policy_name(policy, grant->source));
    PUSH(why->arena, question->outcomes,
         {policy_name(policy, grant->source),
          proposal->planned ? proposal->planned->name : policy_name(policy, grant->target),
          policy->classes[grant->class_id].name,
          policy_permission_names(why->arena, policy, grant->class_id, grant->permissions), NULL});
    EACH (line, proposal->lines)
        add_line(why->arena, lines, (PolicyLine){file, *line, is_for_vendor});
}

static void offer(Question *question, const PolicyLines *lines, bool are_complete) {
    Why *why = question->why;
    bool is_for_vendor = lines->items && lines->items->is_for_vendor;
    record_text(question->record, "side", NULL, is_for_vendor ? "vendor" : "system");
    if (!is_for_vendor)
        add_note(question, "this belongs in a private policy folder of system_ext or product");
    if (!why->analysis->device->policy.statements)
        add_note(question, "a binary policy holds no assertions, so only the rules were tried; the "
                           "build may still refuse this");
    const char *domain = or_empty(question->group->denial.domain);
    if (type_is_in(why->analysis, domain, "untrusted_app_all") ||
        starts_with(domain, "isolated_app"))
        add_note(question,
                 "this opens it to every app that a user installs; most such denials are right");
    if (are_complete)
        PUSH(why->arena, why->remedies, {question->record, *lines, question->outcomes});
}

void conclude_add(Question *question, const Proposal *proposal, bool is_for_vendor) {
    PolicyLines lines = {0};
    add_rule_lines(question, &lines, proposal, is_for_vendor);
    record_text(question->record, "verdict", NULL, "add");
    record_text(question->record, "add", "add", join(question->why->arena, &proposal->lines, " "));
    offer(question, &lines, true);
}

void conclude_as(Question *question, Remedy other, const PolicyLine *line) {
    record_text(question->record, "verdict", NULL, "add");
    record_text(question->record, "add", "add", line->text);
    question->outcomes = other.outcomes;
    offer(question, &other.lines, true);
}

void list_lines(Question *question, const PolicyLines *lines, bool are_complete) {
    Arena *arena = question->why->arena;
    Records records = {0};
    EACH (line, *lines) {
        Record *entry =
            record_new(arena, format(arena, "%s: %s", line->file, line->text), (Location){0});
        record_text(entry, "file", NULL, line->file);
        record_text(entry, "text", NULL, line->text);
        PUSH(arena, records, entry);
    }
    if (!records.count)
        return;
    record_children(question->record, "lines", "write", records);
    offer(question, lines, are_complete);
}
