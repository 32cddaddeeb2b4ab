/* Whether a change in git reaches what a run reads. Nothing is compiled to find out. */
#pragma once

#include "cli/invocation.h"
#include "files/git_change.h"

/* Whether it touches a file with a policy file's name, or reaches any target. */
bool change_is_related(const GitChange *change, const Options *options, const File *config,
                       RuleCommand command);

/* False if the findings of the target, or with NULL of the only one, cannot have changed. It needs
 * no Android tree, nor even a valid configuration. `reading` is the run that found out. */
bool change_reaches(const GitChange *change, const Options *options, const File *config,
                    RuleCommand command, const Target *target, Invocation *reading);
