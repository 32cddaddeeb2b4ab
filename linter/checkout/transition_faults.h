/* Puts libsepol's refusal of two conflicting type transitions on their source lines. */
#pragma once

#include "base/run.h"
#include "statements/statements.h"

/* Replaces the run's error, if it is such a refusal and the sources show both rules. */
void place_transition_conflict(Run *run, const Statements *written);
