/* Gives a finding its severity, by the gates of its rule's record. */
#pragma once

#include "analysis/analysis.h"
#include "findings/finding.h"

bool condition_holds(Analysis *analysis, const Condition *condition, const Draft *draft);

/* Settles severity and gate from the rule's record. */
void draft_judge(Analysis *analysis, Draft *draft);
