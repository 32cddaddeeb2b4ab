/* What a move to system_ext would break in the products and variants that no trial builds. */
#pragma once

#include "fixes/planner.h"
#include "fixes/te_text.h"

/* Why the type that this statement declares must stay with the vendor; or NULL. */
const char *move_obstacle(Planner *planner, Fix *fix, const TeStatement *declaration);
