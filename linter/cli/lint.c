#include "cli/lint.h"

#include "cli/fix_steps.h"
#include "cli/lint_change.h"
#include "cli/lint_fixes.h"
#include "cli/lint_steps.h"
#include "files/disk_tree.h"

static int lint(Run *run, const Options *options, RuleCommand command) {
    if (!fix_check_options(run, options))
        return EXIT_NOT_CHECKED;
    if (options->is_staged || options->commit)
        return lint_change(run, options, command);
    Invocation invocation = invocation_new(disk_tree(run), options);
    Result *result = invocation_read_config(&invocation) ? lint_find(&invocation, command) : NULL;
    int exit_code = 0;
    if (!result && lint_fix_faults(&invocation, &exit_code))
        return exit_code;
    if (!result)
        return lint_give_up(&invocation, command);
    Output *baseline = NULL;
    if (options->write_baseline)
        baseline = lint_prepare_baseline(&invocation, options->write_baseline, result);
    else
        lint_apply_baseline(&invocation, result);
    return run->error ? EXIT_NOT_CHECKED : lint_finish(&invocation, result, baseline);
}

int command_check(Run *run, const Options *options) {
    return lint(run, options, COMMAND_CHECK);
}

int command_neverallow(Run *run, const Options *options) {
    return lint(run, options, COMMAND_NEVERALLOW);
}
