/* Tries fixes in memory. A fix passes if the policy still compiles, the fix has worked, and no rule
 * has a new error or warning, in any policy that the build makes: for the target that it is for and
 * for every other that reads a file which it changes. A safe one must also leave access as it was
 * in all of them.
 *
 * A load is slow, so fixes are tried together, and apart only if that fails. */
#pragma once

#include "config/config.h"
#include "fixes/edited_files.h"
#include "fixes/fix.h"
#include "fixes/repository.h"
#include "input/targets.h"

/* The sources as one load found them. */
typedef struct {
    Tree *tree;
    Analysis *analysis;   /* NULL if they cannot be loaded */
    const Result *result; /* less what is waived or in the baseline */
    const Config *config;
} Loaded;

typedef struct {
    void *context;
    /* Loads `loaded->tree` and runs every rule. A failure is the error of the tree's run. */
    bool (*load)(void *context, const Target *target, bool is_own, Loaded *loaded);
    /* Those that a fix must not harm. Asked only once a fix has worked. */
    Targets (*targets)(void *context);
} TrialLoader;

typedef struct Trial Trial;

/* `start.result` holds the findings that are known already, and may be NULL. `most_loads` bounds
 * the time: fixes that it leaves untried are refused. */
Trial *trial_new(Loaded start, Target own, const Repository *repository, TrialLoader loader,
                 size_t most_loads);

/* Sets `has_passed` or `refusal` in each fix, but for those that overlap an earlier one, which have
 * to wait. Those that pass do so together. A fix that turns out less safe than `allowed` does not
 * pass. False if none does. On sources that do not load, every fix passes: one error can hide the
 * next, so the caller has to see that they load in the end. */
bool trial_run(Trial *trial, const Fixes *fixes, FixSafety allowed);

/* Makes the fixes that passed the last run part of the sources. This frees what an earlier
 * `trial_sources` led to, unless that is the start. */
void trial_keep(Trial *trial);

/* Makes another target the one that fixes are for, with the changes so far. */
void trial_turn_to(Trial *trial, Target own);

const Loaded *trial_sources(const Trial *trial);
const EditedFiles *trial_changes(const Trial *trial);
