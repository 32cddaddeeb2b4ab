/* What every check is given, and how it hands in a finding. Nothing in this folder does I/O. */
#pragma once

#include "analysis/broken_access.h"
#include "findings/result.h"
#include "syntax/assertion_file.h"

/* The platform's assertions, if a change has touched its policy. */
typedef struct {
    const AssertionFile *before, *after;
    const char *trouble; /* why they could not be read */
} AssertionChange;

typedef struct {
    RuleCommand command;
    Strings selected, ignored; /* rule ids */
    LIST(const AssertionFile *) assertion_files;
    const DevicePolicy *system_policy; /* for assertion files, when the vendor policy is older */
    AssertionChange assertion_change;
} CheckRequest;

typedef struct {
    Run *run;
    Arena *arena;
    const Device *device;
    Analysis *analysis;
    const CheckRequest *request;
    Result *result;
    BrokenAccesses *broken_accesses; /* found on first use */
    const char *skip_brief;          /* of the rule that is running */
    size_t suggestions;              /* how often we have looked for a similar name */
} Checker;

/* Gives the reason for being skipped, or NULL when it ran. */
typedef const char *Check(Checker *checker, const Rule *rule);

/* Gives back `reason`, and marks it as ordinary: the text report sums such skips up by `brief`. */
const char *checker_nothing_to_check(Checker *checker, const char *brief, const char *reason);

/* For a test of the build, on a device that is built already and so has passed it: a reason to
 * skip only if the user chose the rule. */
const char *checker_needs_sources(Checker *checker);

/* Judges, advises and records, unless a gate turns the finding off. */
void checker_report(Checker *checker, Draft *draft);

BrokenAccesses *checker_broken_accesses(Checker *checker);
