/* The kinds of fix. A new one is one file, and one row in kinds.c. */
#pragma once

#include "fixes/planner.h"

/* A quick guess, with no trial and no search through the repository. */
bool fixes_are_likely(Planner planner, const Findings *findings);

/* The fixes for these findings, none of them tried yet. Some come with a refusal. */
Fixes fixes_plan(Planner *planner, const Findings *findings);

/* The fixes for the errors of the tree's run, on sources that do not load. */
Fixes fixes_plan_for_faults(Tree *tree);
