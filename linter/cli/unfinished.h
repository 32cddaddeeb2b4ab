/* The report of a `check --all` that stopped because the policy does not compile. */
#pragma once

#include "cli/invocation.h"

/* Writes the run's faults on their lines, if the format is one for code review. The run's error
 * stays as it is. */
void unfinished_report(Invocation *invocation);

/* The run's faults as findings of this rule. */
Result *unfinished_result(Run *run);
extern const Rule COMPILE_RULE;
