/* From findings to fixes that have passed their trial. */
#pragma once

#include "fixes/planner.h"
#include "fixes/trial.h"

/* A further target, and the findings that no target before it has. */
typedef struct {
    Target target;
    Findings findings;
} Turn;

typedef LIST(Turn) Turns;

/* What the fixes are for. */
typedef struct {
    Trial *trial;
    Repository *repository;
    Strings own_files; /* the configuration and the baseline */
    Strings rule_ids;  /* whose findings to fix, if the start did not load and so has none */
    Turns later_turns;
} FixJob;

/* For the trial's sources as they are now. */
Planner fix_job_planner(const FixJob *job);

/* A quick guess, for a report that does not wait for a trial. */
bool may_offer_fixes(const FixJob *job);

/* Gives each finding of the trial's start its offer, or the reason why it has none. Every offer is
 * made against the files as they are. */
void offer_fixes(const FixJob *job);

typedef struct {
    Strings made;       /* the summaries */
    Strings refused;    /* FILE:LINE: why */
    size_t need_unsafe; /* fixes that were not tried, as they are unsafe */
} FixOutcome;

/* Fixes the findings of the trial's start, round after round, as one fix can open the way for
 * another. The trial holds the changes. */
FixOutcome make_fixes(Arena *arena, const FixJob *job, FixSafety allowed);
