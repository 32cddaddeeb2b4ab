/* The steps that commands with fixes share: start a trial, then print or write its changes. */
#pragma once

#include "cli/invocation.h"
#include "fixes/rounds.h"

static inline bool wants_fixes(const Options *options) {
    return options->wants_patch || options->wants_fix;
}

static inline FixSafety allowed_safety(const Options *options) {
    return options->allows_unsafe_fixes ? FIX_UNSAFE : FIX_SAFE;
}

/* Fails on options that do not go together. */
bool fix_check_options(Run *run, const Options *options);

/* `known` holds findings that need no further load to be known; it may be NULL. If the device has
 * failed to load, the run's error is taken over, for a fix to cure. Fails unless it is sources. */
bool fix_start(Invocation *invocation, const Result *known, FixJob *job);

/* A quick guess: whether `check` would have a fix for any of the findings. */
bool fix_is_likely(Invocation *invocation, const Result *result);

/* Prints the trial's changes for --patch, and writes them for --fix. */
bool fix_finish(Invocation *invocation, const FixJob *job);
