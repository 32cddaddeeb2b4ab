/* Takes a domain out of an exempting attribute that it does not need. */
#pragma once

#include "fixes/planner.h"

PlanFix plan_unused_violator;

/* False if some statement that adds the member cannot be changed. */
bool drop_membership(Planner *planner, Edits *edits, const char *member, const char *attribute);

/* The property types that the domain of the finding needs its membership to set. */
const Bitset *exempted_writes(Analysis *analysis, const Finding *finding);

/* A rule that needs the finding's membership, built or not, for any type `but` one; or nowhere. */
Location written_exempted_write(Planner *planner, Fix *fix, const Finding *finding, TypeId but);

/* The `harm` of a fix that drops memberships: writes are reported with or without one. */
const char *membership_still_needed(const Fix *fix, Analysis *after);
