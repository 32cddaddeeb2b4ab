/* The end of `why`: its answer, with the fixes tried, printed or made as the options say. */
#pragma once

#include "cli/invocation.h"
#include "denials/remedy.h"

/* Gives the exit code. */
int why_finish(Invocation *invocation, Record *answer, const Remedies *remedies);
