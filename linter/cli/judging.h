/* From a loaded configuration to the findings that are to be shown, for one target or for several.
 */
#pragma once

#include "cli/invocation.h"
#include "files/git_change.h"

typedef struct {
    RuleCommand command;
    const File *config;      /* or NULL */
    const GitChange *change; /* NULL: the files on the disk */
    bool skips_baseline;
    bool needs_every_target; /* also those that the change does not reach */
} Judging;

/* With several targets this fills in the invocation's `outcomes`, and fails only if all of them do.
 */
Result *judge_targets(Invocation *invocation, const Judging *judging);

/* Makes the errors of the targets that failed the run's, each once. */
void judging_raise_errors(const Invocation *invocation);
