/* The last step of `check`: its report, with fixes offered, printed or made first. */
#pragma once

#include "cli/judging.h"

/* Gives the exit code. `baseline` is as for `lint_report`. */
int lint_finish(Invocation *invocation, const Judging *judging, Result *result, Output *baseline);

/* For --patch and --fix on sources that have failed to load. False, with the run's error as it was,
 * if no fix makes them load. */
bool lint_fix_faults(Invocation *invocation, const Judging *judging, int *exit_code);
