/* The headline and the fix that a rule's record gives, worked out from the policy. */
#pragma once

#include "analysis/analysis.h"
#include "findings/finding.h"

/* Settles the headline and the fix, where the check has not. */
void draft_advise(Analysis *analysis, Draft *draft);
