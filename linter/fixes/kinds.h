/* The kinds of fix. A new one is one file, and one row in kinds.c. */
#pragma once

#include "fixes/planner.h"

/* Whether findings like this one can have a fix. It is cheap, and plans nothing. */
bool finding_may_have_fix(const Finding *finding);

/* The fixes for these findings, none of them tried yet. Some come with a refusal. */
Fixes fixes_plan(Planner *planner, const Findings *findings);

/* The fixes for the errors of the tree's run, on sources that do not load. */
Fixes fixes_plan_for_faults(Tree *tree);
