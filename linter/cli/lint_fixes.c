#include "cli/lint_fixes.h"

#include "base/encoding.h"
#include "base/progress.h"
#include "cli/fix_steps.h"
#include "cli/lint_steps.h"

/* Each finding is left to the first target that has it. */
static Turns turns_of(const Invocation *invocation, const Result *result) {
    Arena *arena = invocation->run->arena;
    Turns turns = {0};
    for (size_t i = 0; i < invocation->outcomes.count; i++) {
        const TargetOutcome *outcome = &invocation->outcomes.items[i];
        Turn turn = {.target = invocation->targets.items[i]};
        EACH (finding, result->findings)
            if (outcome->device && (*finding)->targets.items[0] == outcome->name)
                PUSH(arena, turn.findings, *finding);
        if (turn.findings.count)
            PUSH(arena, turns, turn);
    }
    return turns;
}

/* A run on several targets keeps no device, so one that is needed is loaded again. */
static Invocation *load_again(const Invocation *invocation, const Judging *judging,
                              const Target *target, Result **result) {
    Invocation *own = NEW(invocation->run->arena, Invocation);
    *own = invocation_new(invocation->tree, invocation->options);
    own->targets = invocation->targets;
    own->target = target;
    own->tree_before =
        judging->change && judging->change->has_parent ? judging->change->before : NULL;
    own->run->bytes_read = 0;
    *result =
        invocation_load_config(own, judging->config) ? lint_find(own, judging->command) : NULL;
    return own;
}

/* Starts a job on the turn's findings, as the device that is loaded again has them. `twins` gets
 * the turn's own, in that order. */
static bool start_turn(const Invocation *invocation, const Judging *judging, const Turn *turn,
                       FixJob *job, Findings *twins) {
    Arena *arena = invocation->run->arena;
    Result *result = NULL;
    Invocation *own = load_again(invocation, judging, &turn->target, &result);
    if (!result)
        return false;
    Map shown = {0};
    EACH (finding, turn->findings)
        map_put(arena, &shown, finding_sameness(arena, *finding), *finding);
    result_sort(arena, result);
    Result *known = NEW(arena, Result);
    EACH (finding, result->findings) {
        Finding *twin = map_get(&shown, finding_sameness(arena, *finding));
        if (twin) {
            PUSH(arena, known->findings, *finding);
            PUSH(arena, *twins, twin);
        }
    }
    return fix_start(own, known, job);
}

static void add_offers(Invocation *invocation, const Judging *judging, Result *result) {
    FixJob job;
    result_sort(invocation->run->arena, result);
    if (invocation->device && invocation->device->build && fix_start(invocation, result, &job))
        offer_fixes(&job);
    Turns turns = turns_of(invocation, result);
    EACH (turn, turns) {
        Findings twins = {0};
        if (!start_turn(invocation, judging, turn, &job, &twins))
            return;
        offer_fixes(&job);
        for (size_t i = 0; i < twins.count; i++) {
            const Finding *tried = trial_sources(job.trial)->result->findings.items[i];
            twins.items[i]->offer = tried->offer;
            twins.items[i]->no_offer_reason = tried->no_offer_reason;
        }
    }
}

static bool may_have_fixes(Invocation *invocation, const Result *result) {
    EACH (outcome, invocation->outcomes)
        if (outcome->may_have_fixes)
            return true;
    return invocation->device && fix_is_likely(invocation, result);
}

static void load_first_device(Invocation *invocation, const Judging *judging) {
    for (size_t i = 0; i < invocation->outcomes.count && !invocation->device; i++)
        if (invocation->outcomes.items[i].device)
            invocation->device =
                load_again(invocation, judging, &invocation->targets.items[i], &(Result *){NULL})
                    ->device;
}

/* Only a format that shows edits waits for their trial. */
static int report_with_offers(Invocation *invocation, const Judging *judging, Result *result,
                              Output *baseline) {
    const Options *options = invocation->options;
    if (options->format->shows_edits && judging->command == COMMAND_CHECK && result->findings.count)
        add_offers(invocation, judging, result);
    if (options->format == FORMATS && !options->wants_fix && may_have_fixes(invocation, result))
        PUSH(invocation->run->arena, result->notices,
             "some findings may have an automatic fix: --patch shows it, and --fix makes it");
    if (options->format->shows_policy)
        load_first_device(invocation, judging);
    return lint_report(invocation, result, baseline);
}

static Strings describe(Arena *arena, const FixOutcome *outcome, const Options *options) {
    Strings lines = {0};
    EACH (summary, outcome->made)
        PUSH(arena, lines, format(arena, "%s: %s", options->wants_fix ? "fixed" : "fix", *summary));
    EACH (reason, outcome->refused)
        PUSH(arena, lines, format(arena, "not fixed: %s", *reason));
    if (outcome->need_unsafe)
        PUSH(arena, lines,
             format(arena, "--unsafe-fixes would try %zu more", outcome->need_unsafe));
    if (!lines.count)
        PUSH(arena, lines, "there is nothing to fix automatically");
    return lines;
}

/* What is left is read from the disk, so that the report vouches for the files themselves. */
static int report_what_is_left(Invocation *invocation, const Strings *notices) {
    Tree *tree = invocation->tree;
    *invocation = invocation_new(tree, invocation->options);
    const char *path = invocation_find_config(invocation);
    Judging judging = {.command = COMMAND_CHECK, .config = path ? tree->read(tree, path) : NULL};
    Result *result = !tree->run->error && invocation_load_config(invocation, judging.config)
                         ? judge_targets(invocation, &judging)
                         : NULL;
    if (!result)
        return EXIT_NOT_CHECKED;
    strings_extend(tree->run->arena, &result->notices, notices);
    return report_with_offers(invocation, &judging, result, NULL);
}

static int deliver(Invocation *invocation, const Judging *judging, const FixJob *job,
                   const FixOutcome *outcome, Result *result) {
    Arena *arena = invocation->run->arena;
    Strings lines = describe(arena, outcome, invocation->options);
    if (job->trial && !fix_finish(invocation, job))
        return EXIT_NOT_CHECKED;
    if (invocation->options->wants_fix && (outcome->made.count || !result))
        return report_what_is_left(invocation, &lines);
    if (invocation->options->wants_fix) {
        strings_extend(arena, &result->notices, &lines);
        return report_with_offers(invocation, judging, result, NULL);
    }
    progress_end();
    EACH (line, lines)
        fprintf(stderr, "treble-lint: %s\n", log_safe(arena, span_of(*line)));
    if (!result)
        return EXIT_FINDINGS;
    result_finish(result);
    return lint_exit_code(invocation, result);
}

int lint_finish(Invocation *invocation, const Judging *judging, Result *result, Output *baseline) {
    Arena *arena = invocation->run->arena;
    const Options *options = invocation->options;
    if (!wants_fixes(options))
        return report_with_offers(invocation, judging, result, baseline);
    FixJob job = {0};
    result_sort(arena, result);
    Turns turns = turns_of(invocation, result);
    if (invocation->device)
        fix_start(invocation, result, &job);
    else if (turns.count && start_turn(invocation, judging, turns.items, &job, &(Findings){0}))
        job.later_turns = (Turns){.items = turns.items + 1, .count = turns.count - 1};
    if (invocation->run->error)
        return EXIT_NOT_CHECKED;
    FixOutcome outcome =
        job.trial ? make_fixes(arena, &job, allowed_safety(options)) : (FixOutcome){0};
    return deliver(invocation, judging, &job, &outcome, result);
}

static bool fix_faults_of(Invocation *failed, FixJob *job, FixOutcome *outcome) {
    Run *run = failed->run;
    const Options *options = failed->options;
    if (failed->device || !run->faults.count || !fix_start(failed, NULL, job))
        return false;
    bool checks_all = options->checks_all || failed->config->checks_all;
    EACH (rule, failed->config->rules)
        if (rule_runs_in(*rule, checks_all ? COMMAND_ALL : COMMAND_CHECK) &&
            !strings_contain(&options->ignored, (*rule)->id) &&
            (!options->selected.count || strings_contain(&options->selected, (*rule)->id)))
            PUSH(run->arena, job->rule_ids, (*rule)->id);
    *outcome = make_fixes(run->arena, job, allowed_safety(options));
    return trial_sources(job->trial)->analysis != NULL;
}

bool lint_fix_faults(Invocation *invocation, const Judging *judging, int *exit_code) {
    Run *run = invocation->run;
    Run earlier = *run;
    if (!wants_fixes(invocation->options) || !invocation->config)
        return false;
    Invocation *failed = invocation->outcomes.count ? NULL : invocation;
    for (size_t i = 0; i < invocation->outcomes.count && !failed; i++)
        if (invocation->outcomes.items[i].errors.count)
            failed =
                load_again(invocation, judging, &invocation->targets.items[i], &(Result *){NULL});
    FixJob job;
    FixOutcome outcome;
    if (failed && fix_faults_of(failed, &job, &outcome)) {
        *exit_code = deliver(invocation, judging, &job, &outcome, NULL);
        return true;
    }
    run->error = earlier.error;
    run->faults = earlier.faults;
    run->faults_in_error = earlier.faults_in_error;
    return false;
}
