#include "cli/lint.h"

#include "cli/change_reach.h"
#include "cli/fix_steps.h"
#include "cli/judging.h"
#include "cli/lint_fixes.h"
#include "cli/lint_steps.h"
#include "files/disk_tree.h"

static bool check_options(Run *run, const Options *options) {
    if ((options->write_baseline != NULL) + options->is_staged + (options->commit != NULL) > 1)
        return FAIL(run, "give only one of --staged, --commit and --write-baseline");
    return fix_check_options(run, options);
}

static bool has_checked_any(const Invocation *invocation) {
    EACH (outcome, invocation->outcomes)
        if (outcome->device || outcome->errors.count)
            return true;
    return !invocation->outcomes.count;
}

/* Gives the exit code. */
static int conclude(Invocation *invocation, const Judging *judging, Result *result) {
    const char *path = invocation->options->write_baseline;
    int exit_code = 0;
    if (!judging->change && lint_fix_faults(invocation, judging, &exit_code))
        return exit_code;
    if (!result)
        return invocation->outcomes.count ? EXIT_NOT_CHECKED
                                          : lint_give_up(invocation, judging->command);
    if (path && result->unchecked_targets) {
        run_set_error(
            invocation->run, (Location){0},
            "%s: not written, as it would lose the entries of the targets that cannot be checked",
            path);
        return EXIT_NOT_CHECKED;
    }
    Output *baseline = path ? lint_prepare_baseline(invocation, path, result) : NULL;
    return invocation->run->error ? EXIT_NOT_CHECKED
                                  : lint_finish(invocation, judging, result, baseline);
}

static int lint(Run *run, const Options *options, RuleCommand command) {
    GitChange change = {0};
    bool is_change = options->is_staged || options->commit;
    if (!check_options(run, options) ||
        (is_change && !git_change_open(run, options->commit, &change)))
        return EXIT_NOT_CHECKED;
    Invocation invocation = invocation_new(is_change ? change.after : disk_tree(run), options);
    const char *path = invocation_find_config(&invocation);
    Judging judging = {command, path ? invocation.tree->read(invocation.tree, path) : NULL,
                       is_change ? &change : NULL,
                       .skips_baseline = options->write_baseline != NULL,
                       .needs_every_target = change.is_empty_range};
    if (run->error)
        return EXIT_NOT_CHECKED;
    /* A program that asked for a report gets a real one. */
    bool is_for_people = options->format == FORMATS && !options->output;
    bool may_be_silent = is_change && is_for_people && !change.is_empty_range &&
                         !change_looks_related(&change, judging.config);
    bool has_targets =
        invocation_load_config(&invocation, judging.config) && invocation_find_targets(&invocation);
    if (may_be_silent && (!has_targets || invocation.targets.count == 1) &&
        !change_reaches(&change, options, judging.config, command, NULL, &(Invocation){0})) {
        run_forget_error(run);
        return EXIT_CLEAN;
    }
    Result *result = has_targets ? judge_targets(&invocation, &judging) : NULL;
    if (result && !has_checked_any(&invocation) && may_be_silent)
        return EXIT_CLEAN;
    if (result && !has_checked_any(&invocation) && !is_for_people) {
        judging.needs_every_target = true;
        result = judge_targets(&invocation, &judging);
    }
    int exit_code = conclude(&invocation, &judging, result);
    judging_raise_errors(&invocation);
    return exit_code;
}

int command_check(Run *run, const Options *options) {
    return lint(run, options, COMMAND_CHECK);
}

int command_neverallow(Run *run, const Options *options) {
    return lint(run, options, COMMAND_NEVERALLOW);
}
