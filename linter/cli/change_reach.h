/* Whether a change in git reaches what a run reads. Nothing is compiled to find out. */
#pragma once

#include "cli/invocation.h"
#include "files/git_change.h"

/* Whether it touches a file with a policy file's name, or the configuration. */
bool change_looks_related(const GitChange *change, const File *config);

/* Reads what one target reads, so that the children for the others find most of it in memory. */
void change_read_ahead(const GitChange *change, const Options *options, const File *config,
                       RuleCommand command, const Target *target);

/* False if the findings of the target, or with NULL of the only one, cannot have changed. It needs
 * no Android tree, nor even a valid configuration. `reading` is the run that found out. */
bool change_reaches(const GitChange *change, const Options *options, const File *config,
                    RuleCommand command, const Target *target, Invocation *reading);
