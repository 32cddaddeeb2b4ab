#include "cli/why_fixes.h"

#include "base/encoding.h"
#include "cli/fix_steps.h"
#include "fixes/denial_fix.h"

/* One fix for each remedy, in their order. */
static Fixes try_remedies(const FixJob *job, const Remedies *remedies, FixSafety allowed) {
    Planner planner = fix_job_planner(job);
    Fixes fixes = {0};
    EACH (remedy, *remedies)
        PUSH(planner.arena, fixes, plan_denial_fix(&planner, remedy));
    trial_run(job->trial, &fixes, allowed);
    return fixes;
}

static void add_offer(Arena *arena, Record *record, const Fix *fix) {
    Records edits = {0};
    LineEdits lines = fix->has_passed ? edits_by_line(arena, &fix->edits) : (LineEdits){0};
    EACH (line, lines) {
        Record *edit = record_new(arena, "", (Location){0});
        record_text(edit, "path", NULL, arena_strdup(arena, line->file->path));
        record_number(edit, "line", line->line);
        record_number(edit, "end_line", line->end_line);
        record_text(edit, "text", NULL, line->text);
        PUSH(arena, edits, edit);
    }
    if (edits.count) {
        record_text(record, "fix_safety", NULL, "unsafe");
        record_children(record, "edits", NULL, edits);
    }
}

static void tell(Arena *arena, const char *what, const char *text) {
    fprintf(stderr, "treble-lint: %s\n",
            log_safe(arena, span_of(format(arena, "%s: %s", what, text))));
}

static void tell_outcome(Arena *arena, const Options *options, const Fixes *fixes, size_t denials) {
    size_t waiting = 0;
    EACH (fix, *fixes) {
        if ((*fix)->has_passed)
            tell(arena, options->wants_fix ? "fixed" : "fix", (*fix)->summary);
        else if ((*fix)->refusal)
            tell(arena, "not fixed", format(arena, "%s: %s", (*fix)->summary, (*fix)->refusal));
        else
            waiting++;
    }
    if (waiting)
        tell(arena, "not fixed",
             format(arena, "granting is never a safe fix; --unsafe-fixes would try %zu", waiting));
    if (denials > fixes->count && options->wants_patch)
        tell(arena, "not fixed",
             format(arena, "%zu with no lines to write; run without --patch for the advice",
                    denials - fixes->count));
}

static void drop_fixed(Record *answer, Records *denials, const Fixes *fixes) {
    size_t left = 0;
    EACH (denial, *denials) {
        bool is_fixed = false;
        EACH (fix, *fixes)
            is_fixed |= (*fix)->has_passed && ((const Remedy *)(*fix)->context)->record == *denial;
        if (!is_fixed)
            denials->items[left++] = *denial;
    }
    size_t fixed = denials->count - left;
    denials->count = left;
    record_number(answer, "fixed", fixed);
    answer->headline = format(answer->arena, "%s; %zu fixed", answer->headline, fixed);
}

int why_finish(Invocation *invocation, Record *answer, const Remedies *remedies) {
    Arena *arena = invocation->run->arena;
    const Options *options = invocation->options;
    bool shows_edits = options->format->shows_edits && invocation->device->build && remedies->count;
    FixJob job;
    if (!wants_fixes(options) && !shows_edits)
        return invocation_write_answer(invocation, answer);
    if (!fix_start(invocation, NULL, &job))
        return EXIT_NOT_CHECKED;
    Fixes fixes =
        try_remedies(&job, remedies, wants_fixes(options) ? allowed_safety(options) : FIX_UNSAFE);
    if (!wants_fixes(options)) {
        for (size_t i = 0; i < fixes.count; i++)
            add_offer(arena, remedies->items[i].record, fixes.items[i]);
        return invocation_write_answer(invocation, answer);
    }
    Records *denials = &answer->fields.items->records;
    size_t all = denials->count;
    bool has_passed = false;
    EACH (fix, fixes) {
        has_passed |= (*fix)->has_passed;
        /* The trial's memory goes when its changes are kept. */
        (*fix)->refusal = (*fix)->refusal ? arena_strdup(arena, (*fix)->refusal) : NULL;
    }
    if (has_passed)
        trial_keep(job.trial);
    if (!fix_finish(invocation, &job))
        return EXIT_NOT_CHECKED;
    tell_outcome(arena, options, &fixes, all);
    if (options->wants_patch)
        return EXIT_CLEAN;
    drop_fixed(answer, denials, &fixes);
    return invocation_write_answer(invocation, answer);
}
