/* Whether a change in git reaches what a run reads. */
#pragma once

#include "cli/options.h"
#include "files/git_change.h"

/* False if the findings cannot have changed. It compiles nothing, and needs no Android tree, nor
 * even a valid configuration. */
bool change_is_related(const GitChange *change, const Options *options, const File *config,
                       RuleCommand command);

/* After a run on `change->after`: names the changed policy files that it did not read. */
bool change_note_unread(const GitChange *change, Result *result);
