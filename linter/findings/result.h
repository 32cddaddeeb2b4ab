/* All that one run found, in its stable order and with fingerprints. */
#pragma once

#include "findings/finding.h"

typedef struct {
    const char *path;
    size_t ran, gated_off, passed_over;
    Strings missing_names;
} AssertionFileSummary;

typedef struct {
    Findings findings;
    LIST(const Rule *) rules_run;
    Skips skips;
    Map skip_briefs; /* by id, for the rules that merely had nothing to check: why, in a few words
                      */
    Strings notices;
    Strings details; /* lines for --verbose */
    size_t counts[SEVERITY_ERROR + 1];
    Findings waived, baselined, inherited; /* which reports only count */
    Map old_words; /* the notices and `skip_words` that are older than the change, each its own
                      value */
    size_t assertions_checked;
    bool is_of_properties_only;
    bool is_unfinished;       /* its findings are the errors that stopped the run */
    size_t unchecked_targets; /* those that failed */
    LIST(AssertionFileSummary) assertion_files;
} Result;

static inline const char *skip_words(Arena *arena, const Skip *skip) {
    return format(arena, "%s: %s", skip->what, skip->reason);
}

/* Call it once waivers and the baseline have seen them. */
void result_drop_repeats(Result *result);

/* Puts the findings in their stable order, and gives each its fingerprint.
 */
void result_sort(Arena *arena, Result *result);

/* By its place and its words: the same for two targets that share it. */
const char *finding_sameness(Arena *arena, const Finding *finding);

/* Counts the findings, then cuts down those that one statement causes by the thousand. */
void result_finish(Result *result);
bool result_has_run(const Result *result, const char *rule_id);

/* Adds a finding of the rule about stale waivers or baseline entries, if that rule ran. */
void result_add_stale(Arena *arena, Result *result, const char *rule_id, Finding finding);
