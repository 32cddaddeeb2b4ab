/* What was there before a change: its findings, and its notices. */
#pragma once

#include "cli/invocation.h"
#include "files/git_change.h"

typedef struct EarlierRun EarlierRun;

/* `later` has its configuration, which is the file `config`, and has not loaded its device yet.
 * With `may_run_ahead`, the work starts now, on another core. */
EarlierRun *earlier_run_start(const GitChange *change, const Invocation *later, const File *config,
                              RuleCommand command, bool may_run_ahead);

/* Takes the findings that were there before out of the later result, and marks its old notices. */
void earlier_run_subtract(EarlierRun *earlier, Result *result);
