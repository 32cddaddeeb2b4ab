#include "cli/lint_fixes.h"

#include "base/encoding.h"
#include "cli/fix_steps.h"
#include "cli/lint_steps.h"

/* Only a format that shows edits waits for their trial. */
static int report_with_offers(Invocation *invocation, Result *result, Output *baseline) {
    Arena *arena = invocation->run->arena;
    const Options *options = invocation->options;
    FixJob job;
    if (!invocation->device->build || !equal(options->command, "check") ||
        !result->findings.count || !fix_start(invocation, result, &job))
        return lint_report(invocation, result, baseline);
    if (options->format->shows_edits) {
        result_sort(arena, result);
        offer_fixes(&job);
    } else if (options->format == FORMATS && !options->wants_fix && may_offer_fixes(&job)) {
        PUSH(arena, result->notices,
             "some findings may have an automatic fix: --patch shows it, and --fix makes it");
    }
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
static int report_what_is_left(const Invocation *earlier, const Strings *notices) {
    Run *run = earlier->run;
    Invocation *invocation = NEW(run->arena, Invocation);
    *invocation = invocation_new(earlier->tree, earlier->options);
    Result *result =
        invocation_read_config(invocation) ? lint_find(invocation, COMMAND_CHECK) : NULL;
    if (!result || !lint_apply_baseline(invocation, result))
        return EXIT_NOT_CHECKED;
    strings_extend(run->arena, &result->notices, notices);
    return report_with_offers(invocation, result, NULL);
}

static int deliver(Invocation *invocation, const FixJob *job, const FixOutcome *outcome,
                   Result *result) {
    Arena *arena = invocation->run->arena;
    Strings lines = describe(arena, outcome, invocation->options);
    if (!fix_finish(invocation, job))
        return EXIT_NOT_CHECKED;
    if (invocation->options->wants_fix && (outcome->made.count || !result))
        return report_what_is_left(invocation, &lines);
    if (invocation->options->wants_fix) {
        strings_extend(arena, &result->notices, &lines);
        return report_with_offers(invocation, result, NULL);
    }
    EACH (line, lines)
        fprintf(stderr, "treble-lint: %s\n", log_safe(arena, span_of(*line)));
    if (!result)
        return EXIT_FINDINGS;
    result_finish(result);
    return lint_exit_code(invocation, result);
}

int lint_finish(Invocation *invocation, Result *result, Output *baseline) {
    Arena *arena = invocation->run->arena;
    const Options *options = invocation->options;
    if (!wants_fixes(options))
        return report_with_offers(invocation, result, baseline);
    FixJob job;
    result_sort(arena, result);
    if (!fix_start(invocation, result, &job))
        return EXIT_NOT_CHECKED;
    FixOutcome outcome = make_fixes(arena, &job, allowed_safety(options));
    return deliver(invocation, &job, &outcome, result);
}

bool lint_fix_faults(Invocation *invocation, int *exit_code) {
    Run *run = invocation->run;
    const Options *options = invocation->options;
    Run failed = *run;
    FixJob job;
    if (!wants_fixes(options) || invocation->device || !run->faults.count ||
        !fix_start(invocation, NULL, &job))
        return false;
    bool checks_all = options->checks_all || invocation->config->checks_all;
    EACH (rule, invocation->config->rules)
        if (rule_runs_in(*rule, checks_all ? COMMAND_ALL : COMMAND_CHECK) &&
            !strings_contain(&options->ignored, (*rule)->id) &&
            (!options->selected.count || strings_contain(&options->selected, (*rule)->id)))
            PUSH(run->arena, job.rule_ids, (*rule)->id);
    FixOutcome outcome = make_fixes(run->arena, &job, allowed_safety(options));
    if (!trial_sources(job.trial)->analysis) {
        run->error = failed.error;
        run->faults = failed.faults;
        return false;
    }
    *exit_code = deliver(invocation, &job, &outcome, NULL);
    return true;
}
