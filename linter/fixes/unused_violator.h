/* Takes a domain out of an exempting attribute that it does not need. */
#pragma once

#include "fixes/planner.h"

PlanFix plan_unused_violator;

/* False if some statement that adds the member cannot be changed. */
bool drop_membership(Planner *planner, Edits *edits, const char *member, const char *attribute);

/* The property types that the domain of the finding needs its membership to set. */
const Bitset *exempted_writes(Analysis *analysis, const Finding *finding);
