/* Takes a domain out of an exempting attribute that it does not need. */
#pragma once

#include "fixes/planner.h"

PlanFix plan_unused_violator;

/* False if some statement that adds the member cannot be changed. */
bool drop_membership(Planner *planner, Edits *edits, const char *member, const char *attribute);
