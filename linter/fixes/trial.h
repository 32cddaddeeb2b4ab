/* Tries fixes in memory. A fix passes if the policy still compiles, the fix has worked, and no rule
 * has a new error or warning, in the user variant or in userdebug. A safe one must also leave
 * access as it was in both.
 *
 * A load is slow, so fixes are tried together, and apart only if that fails. */
#pragma once

#include "config/config.h"
#include "fixes/edited_files.h"
#include "fixes/fix.h"
#include "fixes/repository.h"

/* The sources as one load found them. */
typedef struct {
    Tree *tree;
    Analysis *analysis;   /* NULL if they cannot be loaded */
    const Result *result; /* less what is waived or in the baseline */
    const Config *config;
} Loaded;

/* Loads `loaded->tree` and runs every rule. A NULL variant is the user's. A failure is the error of
 * the tree's run. */
typedef bool LoadSources(const void *context, const char *variant, Loaded *loaded);

typedef struct Trial Trial;

/* `start.result` holds the findings that are known already, and may be NULL. `most_loads` bounds
 * the time: fixes that it leaves untried are refused. */
Trial *trial_new(Loaded start, const Repository *repository, LoadSources *load, const void *context,
                 size_t most_loads);

/* Sets `has_passed` or `refusal` in each fix, but for those that overlap an earlier one, which have
 * to wait. Those that pass do so together. A fix that turns out less safe than `allowed` does not
 * pass. False if none does. On sources that do not load, every fix passes: one error can hide the
 * next, so the caller has to see that they load in the end. */
bool trial_run(Trial *trial, const Fixes *fixes, FixSafety allowed);

/* Makes the fixes that passed the last run part of the sources. This frees what an earlier
 * `trial_sources` led to, unless that is the start. */
void trial_keep(Trial *trial);

const Loaded *trial_sources(const Trial *trial);
const EditedFiles *trial_changes(const Trial *trial);
