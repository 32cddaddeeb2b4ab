/* A read-only device and rules in, findings out. Nothing in this folder does I/O. */
#pragma once

#include "check/finding.h"
#include "rules/config.h"
#include "statements/rule_file.h"

typedef struct {
    RuleCommand command;
    const Config *config;
    Strings selected, ignored; /* rule ids */
    LIST(const RuleFile *) rule_files;
    const DevicePolicy *system_policy; /* for rule files, when the vendor policy is older */
} CheckRequest;

Result *check_device(Run *run, const Device *device, const CheckRequest *request);

/* Each of these takes findings out of the result, and may add findings about stale entries.
 * `today` is YYYY-MM-DD. */
bool result_apply_waivers(Run *run, const CheckRequest *request, const char *today, Result *result);
void result_apply_baseline(Run *run, const CheckRequest *request, const Baseline *baseline,
                           Result *result);

/* Keeps only the findings that `before` lacks. */
void result_keep_new(Arena *arena, const Result *before, Result *result);

/* The result's findings, and the entries of `earlier` for known rules that did not run. */
Baseline result_baseline(Arena *arena, const Rules *rules, const Result *result,
                         const Baseline *earlier);
