/* The fix for a call that the policy denies: what `why` answers to the denial that it would cause.
 */
#pragma once

#include "denials/remedy.h"
#include "findings/finding.h"

/* Gives each finding about a call its fix. */
void advise_on_calls(Analysis *analysis, const Findings *findings);

/* The lines of that fix for one of the findings, or NULL if no grant is allowed. */
const Remedy *remedy_for_call(Analysis *analysis, const Findings *findings, const Finding *finding);
