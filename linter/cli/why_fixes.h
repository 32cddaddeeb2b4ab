/* The end of `why`: its answer, with the fixes tried, printed or made as the options say. */
#pragma once

#include "cli/invocation.h"
#include "denials/why.h"

/* Gives the exit code. If the device has failed to load, the run's error is taken over. */
int why_finish(Invocation *invocation, const LogAnswer *answer, const Checked *checked);
