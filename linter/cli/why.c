#include "cli/why.h"

#include "cli/fix_steps.h"
#include "cli/lint_steps.h"
#include "cli/why_fixes.h"
#include "denials/log_source.h"
#include "files/disk_tree.h"

#include <unistd.h>

static Invocation *another_invocation(const Invocation *first, const char *variant) {
    Arena *arena = first->run->arena;
    Options *options = arena_copy(arena, first->options, sizeof *options);
    options->ignores_accepted = true;
    options->input.checkout.variant = variant ? variant : options->input.checkout.variant;
    Invocation *invocation = NEW(arena, Invocation);
    *invocation = invocation_new(first->tree, options);
    return invocation_read_config(invocation) ? invocation : NULL;
}

/* Runs `check --all`. If that fails, the run has its error. */
static Invocation *check_input(const Invocation *first, Checked *checked) {
    Run *run = first->run;
    Invocation *invocation = another_invocation(first, NULL);
    Result *result = invocation ? lint_find(invocation, COMMAND_ALL) : NULL;
    if (result) {
        result_sort(run->arena, result);
        checked->result = result;
        checked->analysis = invocation_analysis(invocation);
    }
    EACH (fault, run->faults)
        PUSH(run->arena, checked->faults, *fault);
    if (!run->faults.count)
        EACH (fault, run->faults_in_error)
            PUSH(run->arena, checked->faults, *fault);
    return invocation;
}

/* NULL unless the input is sources, and they load in the other variant too. */
static const Device *load_other_variant(const Invocation *first) {
    const SourceBuild *build = first->device->build;
    if (!build)
        return NULL;
    Invocation *invocation =
        another_invocation(first, equal(build->variant, "user") ? "userdebug" : "user");
    if (invocation) {
        invocation->skips_user_policy = true;
        invocation_load_device(invocation, 0, NEEDS_POLICY);
    }
    run_forget_error(first->run);
    return invocation ? invocation->device : NULL;
}

/* The fault that failed a build often fails our load too, and is then the answer. */
static int answer_without_device(Invocation *invocation, Log *log, Checked *checked) {
    Run *run = invocation->run;
    if (!checked->faults.count || invocation->device)
        return EXIT_NOT_CHECKED;
    Run failed = *run;
    LogAnswer answer = explain_log(log, checked, NULL, NULL);
    int exit_code = why_finish(invocation, &answer, checked);
    if (answer.is_whole || run->error)
        return exit_code;
    run->error = failed.error;
    run->faults = failed.faults;
    return EXIT_NOT_CHECKED;
}

int command_why(Run *run, const Options *options) {
    Invocation plain = invocation_new(disk_tree(run), options);
    if (!fix_check_options(run, options) || !invocation_read_config(&plain))
        return EXIT_NOT_CHECKED;
    if (isatty(STDIN_FILENO))
        fputs("Paste the log, then press Ctrl-D.\n", stderr);
    Log *log = log_read(run, STDIN_FILENO, "standard input");
    if (!log)
        return EXIT_NOT_CHECKED;
    LogNeeds needs = log_needs(log);
    Checked checked = {.arena = run->arena};
    Invocation *checking = needs.findings ? check_input(&plain, &checked) : NULL;
    if (run->error && log->failures.count)
        return checking ? answer_without_device(checking, log, &checked) : EXIT_NOT_CHECKED;
    run_forget_error(run); /* denials can be answered where no rule applies */
    if (needs.device && !invocation_load_device(&plain, 0, NEEDS_PROCESS_LABELS))
        return EXIT_NOT_CHECKED;
    LogAnswer answer = explain_log(log, &checked, needs.device ? invocation_analysis(&plain) : NULL,
                                   needs.other_variant ? load_other_variant(&plain) : NULL);
    return run->error ? EXIT_NOT_CHECKED
                      : why_finish(checked.result ? checking : &plain, &answer, &checked);
}
