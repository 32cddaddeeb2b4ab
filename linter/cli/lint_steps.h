/* The steps of `check` and `neverallow`: find, take out what is accepted, report. */
#pragma once

#include "cli/invocation.h"

/* Loads the device and runs the rules; waivers are applied. The configuration is loaded already. */
Result *lint_find(Invocation *invocation, RuleCommand command);

/* Reads the files that `lint_find` and `lint_apply_baseline` would, and does no more. */
void lint_read_input(Invocation *invocation, RuleCommand command);

/* YYYY-MM-DD, by which waivers expire. */
const char *lint_today(Arena *arena);

/* Applies the baseline that the options or the configuration name, if any. */
bool lint_apply_baseline(Invocation *invocation, Result *result);

/* Accepts the result's findings in the baseline at `path`, which `lint_report` then writes. */
Output *lint_prepare_baseline(Invocation *invocation, const char *path, Result *result);

/* For a result that is finished. */
int lint_exit_code(const Invocation *invocation, const Result *result);

/* `baseline` is written with the report, if it is not NULL. Gives the exit code. */
int lint_report(Invocation *invocation, Result *result, Output *baseline);

/* Whether the report is to show the lines where a policy does not compile. */
bool lint_shows_faults(const Invocation *invocation, RuleCommand command);

/* For when `lint_find` has failed. Gives the exit code. */
int lint_give_up(Invocation *invocation, RuleCommand command);
