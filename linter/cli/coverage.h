/* Which of a change's policy files were read, by any target. */
#pragma once

#include "base/wire.h"
#include "cli/invocation.h"
#include "files/git_change.h"

typedef struct {
    Strings accounted; /* changed paths that were read, or that a notice names as not read */
    bool reads_repository;
} Coverage;

/* After a run on a tree of `change->after`. */
void coverage_add(Coverage *coverage, const GitChange *change, const Invocation *invocation);
void coverage_join(Arena *arena, Coverage *coverage, const Coverage *more);
void wire_coverage(Wire *wire, Coverage *coverage);

/* Names the files that are left, each with a product that would read it. */
bool coverage_note_unread(const Coverage *coverage, const GitChange *change,
                          const Invocation *invocation, Result *result);
