/* What `check` and `neverallow` share: findings, less what is accepted, to a report and exit code.
 */
#pragma once

#include "cli/session.h"

/* Loads the device and runs the rules; waivers are applied. The configuration is loaded already. */
Result *gate_find(Session *session, CheckRequest *request);

/* Applies the baseline that the options or the configuration name, if any. */
bool gate_apply_baseline(Session *session, const CheckRequest *request, Result *result);

/* `baseline` is written with the report, if it is not NULL. */
int gate_report(Session *session, Result *result, Output *baseline);

int gate_run(Run *run, const Options *options, RuleCommand command);

/* With --staged or --commit. */
int gate_run_on_change(Run *run, const Options *options, RuleCommand command);
