/* Puts the lines that answer a denial in the repository's policy folders. */
#pragma once

#include "denials/remedy.h"
#include "fixes/planner.h"

/* Never a safe fix. It may come with a refusal. */
Fix *plan_denial_fix(Planner *planner, const Remedy *remedy);

/* The same for the denial that a call in code would cause. */
PlanFix plan_call_grant;
