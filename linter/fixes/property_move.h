/* Moves the properties that vendor_init may not set to a make variable of the system side. */
#pragma once

#include "fixes/planner.h"

PlanFix plan_property_move;
