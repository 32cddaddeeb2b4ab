#include "cli/why_fixes.h"

#include "base/encoding.h"
#include "cli/fix_steps.h"
#include "fixes/denial_fix.h"
#include "fixes/finding_changes.h"

/* One fix for each remedy, in their order. */
static Fixes try_remedies(const FixJob *job, const Remedies *remedies, FixSafety allowed) {
    Fixes fixes = {0};
    if (!remedies->count)
        return fixes;
    Planner planner = fix_job_planner(job);
    EACH (remedy, *remedies)
        PUSH(planner.arena, fixes, plan_denial_fix(&planner, remedy));
    trial_run(job->trial, &fixes, allowed);
    return fixes;
}

static void add_offer(Arena *arena, Record *record, FixSafety safety, LineEdits lines) {
    Records edits = {0};
    EACH (line, lines) {
        Record *edit = record_new(arena, "", (Location){0});
        record_text(edit, "path", NULL, arena_strdup(arena, line->file->path));
        record_number(edit, "line", line->line);
        record_number(edit, "end_line", line->end_line);
        record_text(edit, "text", NULL, line->text);
        PUSH(arena, edits, edit);
    }
    if (edits.count) {
        record_text(record, "fix_safety", NULL, safety == FIX_SAFE ? "safe" : "unsafe");
        record_children(record, "edits", NULL, edits);
    }
}

static void tell(Arena *arena, const char *what, const char *text) {
    fprintf(stderr, "treble-lint: %s\n",
            log_safe(arena, span_of(format(arena, "%s: %s", what, text))));
}

/* What --patch or --fix did. */
typedef struct {
    FixOutcome of_findings;
    Fixes of_denials;
    Map fixed; /* the answers, by their addresses */
} Repairs;

static bool is_fixed(const Repairs *repairs, const Record *answer) {
    return map_find(&repairs->fixed, (const char *)&answer, sizeof answer);
}

static void set_fixed(Arena *arena, Repairs *repairs, Record *answer, bool value) {
    *map_slot(arena, &repairs->fixed, arena_copy(arena, (void *)&answer, sizeof answer),
              sizeof answer) = value ? answer : NULL;
}

static void tell_outcome(Arena *arena, const Options *options, const Repairs *repairs,
                         const Records *answers) {
    const char *done = options->wants_fix ? "fixed" : "fix";
    EACH (summary, repairs->of_findings.made)
        tell(arena, done, *summary);
    EACH (reason, repairs->of_findings.refused)
        tell(arena, "not fixed", *reason);
    if (repairs->of_findings.need_unsafe)
        tell(arena, "not fixed",
             format(arena, "--unsafe-fixes would try %zu more", repairs->of_findings.need_unsafe));
    size_t waiting = 0;
    size_t told = 0;
    EACH (fix, repairs->of_denials) {
        told += !(*fix)->has_passed;
        if ((*fix)->has_passed)
            tell(arena, done, (*fix)->summary);
        else if ((*fix)->refusal)
            tell(arena, "not fixed", format(arena, "%s: %s", (*fix)->summary, (*fix)->refusal));
        else
            waiting++;
    }
    if (waiting)
        tell(arena, "not fixed",
             format(arena, "granting is never a safe fix; --unsafe-fixes would try %zu", waiting));
    EACH (answer, *answers)
        told += is_fixed(repairs, *answer);
    if (answers->count > told && options->wants_patch)
        tell(arena, "not fixed",
             format(arena, "%zu with no lines to write; run without --patch for the advice",
                    answers->count - told));
}

static void drop_fixed(Record *whole, Records *answers, const Repairs *repairs) {
    size_t left = 0;
    EACH (answer, *answers)
        if (!is_fixed(repairs, *answer))
            answers->items[left++] = *answer;
    size_t fixed = answers->count - left;
    answers->count = left;
    record_number(whole, "fixed", fixed);
    whole->headline = format(whole->arena, "%s; %zu fixed", whole->headline, fixed);
}

/* Only what the log is about is fixed. */
static const Result *cited_result(const Checked *checked) {
    Arena *arena = checked->arena;
    Result *result = NEW(arena, Result);
    Map seen = {0};
    EACH (citation, checked->citations)
        if (map_add(arena, &seen, format(arena, "%p", (void *)citation->finding)))
            PUSH(arena, result->findings, citation->finding);
    return result;
}

/* An answer is fixed when none of its findings is left. */
static void note_cured(const Checked *checked, const Result *after, Repairs *repairs) {
    Arena *arena = checked->arena;
    Map left = {0};
    EACH (finding, after->findings)
        map_add(arena, &left, finding_identity(arena, *finding, &(Map){0}));
    EACH (citation, checked->citations)
        set_fixed(arena, repairs, citation->answer, true);
    EACH (citation, checked->citations)
        if (map_get(&left, finding_identity(arena, citation->finding, &(Map){0})))
            set_fixed(arena, repairs, citation->answer, false);
}

static void repair_denials(Arena *arena, const FixJob *job, const Remedies *remedies,
                           FixSafety allowed, Repairs *repairs) {
    Fixes fixes = try_remedies(job, remedies, allowed);
    bool has_passed = false;
    EACH (fix, fixes) {
        /* The trial's memory goes when its changes are kept. */
        Fix *copy = arena_copy(arena, *fix, sizeof **fix);
        copy->refusal = copy->refusal ? arena_strdup(arena, copy->refusal) : NULL;
        PUSH(arena, repairs->of_denials, copy);
        has_passed |= copy->has_passed;
        if (copy->has_passed)
            set_fixed(arena, repairs, ((const Remedy *)copy->context)->record, true);
    }
    if (has_passed)
        trial_keep(job->trial);
}

static int repair(Invocation *invocation, const FixJob *job, const LogAnswer *answer,
                  const Checked *checked) {
    Arena *arena = invocation->run->arena;
    const Options *options = invocation->options;
    Records *answers = &answer->record->fields.items->records;
    Repairs repairs = {.of_findings = make_fixes(arena, job, allowed_safety(options))};
    const Loaded *sources = trial_sources(job->trial);
    if (!sources->analysis)
        repairs.of_findings = (FixOutcome){0}; /* a fault is left, so nothing could be tried */
    else if (!invocation->device)
        EACH (record, *answers)
            set_fixed(arena, &repairs, *record, answer->is_whole);
    else if (repairs.of_findings.made.count)
        note_cured(checked, sources->result, &repairs);
    bool loads = sources->analysis != NULL;
    repair_denials(arena, job, &answer->remedies, allowed_safety(options), &repairs);
    if (loads && !fix_finish(invocation, job))
        return EXIT_NOT_CHECKED;
    tell_outcome(arena, options, &repairs, answers);
    if (options->wants_patch)
        return EXIT_CLEAN;
    drop_fixed(answer->record, answers, &repairs);
    return invocation_write_answer(invocation, answer->record);
}

static void add_offers(const FixJob *job, const LogAnswer *answer, const Checked *checked) {
    Arena *arena = checked->arena;
    offer_fixes(job);
    EACH (citation, checked->citations) {
        const Offer *offer = citation->finding->offer;
        if (offer)
            add_offer(arena, citation->quote, offer->safety, offer->edits);
    }
    Fixes fixes = try_remedies(job, &answer->remedies, FIX_UNSAFE);
    for (size_t i = 0; i < fixes.count; i++)
        if (fixes.items[i]->has_passed)
            add_offer(arena, answer->remedies.items[i].record, FIX_UNSAFE,
                      edits_by_line(arena, &fixes.items[i]->edits));
}

int why_finish(Invocation *invocation, const LogAnswer *answer, const Checked *checked) {
    const Options *options = invocation->options;
    const Device *device = invocation->device;
    bool shows_edits = options->format->shows_edits && device && device->build &&
                       (answer->remedies.count || checked->citations.count);
    FixJob job;
    if (!wants_fixes(options) && !shows_edits) {
        run_forget_error(invocation->run);
        return invocation_write_answer(invocation, answer->record);
    }
    if (!fix_start(invocation, device ? cited_result(checked) : NULL, &job))
        return EXIT_NOT_CHECKED;
    if (wants_fixes(options))
        return repair(invocation, &job, answer, checked);
    add_offers(&job, answer, checked);
    return invocation_write_answer(invocation, answer->record);
}
