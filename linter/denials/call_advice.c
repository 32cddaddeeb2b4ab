#include "denials/call_advice.h"

#include "analysis/code_uses.h"
#include "denials/access_answer.h"
#include "denials/macro_texts.h"
#include "denials/verdicts.h"

typedef struct {
    const char *words;
    Remedy remedy;
} CallAdvice;

static const char *key_of(Arena *arena, const Finding *finding) {
    return format(arena, "call %s %s", finding->domain, finding->property);
}

static const CallAdvice *advice_for(Analysis *analysis, const Finding *finding) {
    return map_get(&analysis->cached_advice, key_of(analysis->arena, finding));
}

static const Field *field_of(const Record *record, const char *key) {
    static const Field absent;
    EACH (field, record->fields)
        if (equal(field->key, key))
            return field;
    return &absent;
}

static const char *what_it_breaks(Arena *arena, const Record *answer) {
    const Records *broken = &field_of(answer, "breaks")->records;
    if (!broken->count)
        return "";
    Strings rules = {0};
    EACH (record, *broken)
        if (field_of(*record, "rule")->text)
            PUSH(arena, rules, field_of(*record, "rule")->text);
    if (rules.count)
        return format(arena, ", as it would break %s", join(arena, &rules, " and "));
    const Record *first = broken->items[0];
    if (field_of(first, "assertion")->text)
        return format(arena, ", as it would break the neverallow at %s",
                      location_string(arena, first->where));
    return format(arena, ", as %s", field_of(first, "message")->text);
}

static const char *in_words(const Question *question, const Remedy *remedy) {
    Arena *arena = question->why->arena;
    const Record *answer = question->record;
    const char *advice = field_of(answer, "advice")->text;
    Strings lines = {0};
    EACH (line, remedy->lines)
        PUSH(arena, lines, format(arena, "`%s` to %s", line->text, line->file));
    Text fix = {.arena = arena};
    if (field_of(answer, "add")->text)
        text_printf(&fix, "add %s", field_of(answer, "add")->text);
    else if (lines.count)
        text_printf(&fix, "%s: add %s", advice, join(arena, &lines, ", "));
    else
        text_printf(&fix, "no grant is allowed%s; %s", what_it_breaks(arena, answer), advice);
    EACH (note, question->notes)
        text_printf(&fix, "; %s", *note);
    return text_string(&fix);
}

static DenialGroup *denial_of(Analysis *analysis, const Finding *finding) {
    Denials denials = {0};
    PUSH(analysis->arena, denials,
         {.kind = finding->call == CALL_SETS ? DENIAL_SET : DENIAL_READ,
          .domain = finding->domain,
          .property = finding->property,
          .ioctl_number = -1});
    return denial_groups(analysis, &denials).items[0];
}

/* A new type would take the name away from the code that may use it today. */
static void keep_other_users(Analysis *analysis, const Finding *finding, Remedy *remedy) {
    Arena *arena = analysis->arena;
    const char *type = NULL;
    EACH (outcome, remedy->outcomes)
        type = outcome->place ? outcome->type : type;
    const CodeUses *uses = code_uses(analysis);
    EACH (use, uses->all)
        if (type && use->verdict == CALL_ALLOWED && equal(use->name, finding->property) &&
            !equal(use->domain, finding->domain))
            add_line(
                arena, &remedy->lines,
                (PolicyLine){format(arena, "%s.te", use->domain),
                             format(arena, "%s_prop(%s, %s)",
                                    use->linked.call->is_set ? "set" : "get", use->domain, type),
                             remedy->lines.items->is_for_vendor});
}

/* These denials have no levels, so no constraint is asked about. */
static void advise(Why *why, const DenialGroup *group, const Finding *finding) {
    Analysis *analysis = why->analysis;
    const PropertyAccess *access = &analysis->device->property_access;
    Question question = {.why = why,
                         .group = group,
                         .record = record_new(why->arena, finding->headline, (Location){0}),
                         .domain = policy_find_type(analysis->policy, finding->domain),
                         .type = policy_find_type(analysis->policy, group->denial.type),
                         .class_id =
                             finding->call == CALL_SETS ? access->set_class : access->read_class};
    CallAdvice *advice = NEW(why->arena, CallAdvice);
    map_put(why->arena, &analysis->cached_advice, key_of(why->arena, finding), advice);
    if (question.type == NO_ID || question.class_id == NO_ID)
        return;
    size_t known = why->remedies.count;
    answer_access(&question);
    if (why->remedies.count > known)
        advice->remedy = why->remedies.items[known];
    keep_other_users(analysis, finding, &advice->remedy);
    advice->words = in_words(&question, &advice->remedy);
}

/* They are answered together, so that two names do not get one new type by accident. */
static void answer_calls(Analysis *analysis, const Findings *findings) {
    Why why = {.analysis = analysis, .arena = analysis->arena, .own_types = {.analysis = analysis}};
    Findings calls = {0};
    EACH (finding, *findings) {
        if (!(*finding)->call)
            continue;
        PUSH(why.arena, calls, *finding);
        PUSH(why.arena, why.groups, denial_of(analysis, *finding));
    }
    for (int is_for_vendor = 0; is_for_vendor <= 1 && calls.count; is_for_vendor++)
        why.macros[is_for_vendor] =
            (Macros){.analysis = analysis,
                     .is_for_vendor = is_for_vendor,
                     .has_texts = true,
                     .texts = macro_texts_of_release(analysis, is_for_vendor)};
    for (size_t i = 0; i < calls.count; i++)
        advise(&why, why.groups.items[i], calls.items[i]);
}

void advise_on_calls(Analysis *analysis, const Findings *findings) {
    answer_calls(analysis, findings);
    EACH (finding, *findings)
        if ((*finding)->call)
            (*finding)->fix = advice_for(analysis, *finding)->words;
}

const Remedy *remedy_for_call(Analysis *analysis, const Findings *findings,
                              const Finding *finding) {
    if (!advice_for(analysis, finding))
        answer_calls(analysis, findings);
    const CallAdvice *advice = advice_for(analysis, finding);
    return advice && advice->remedy.lines.count ? &advice->remedy : NULL;
}
