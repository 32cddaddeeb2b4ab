/* Moves a property type that a coredomain sets, and no vendor domain uses, to system_ext. */
#pragma once

#include "fixes/planner.h"

PlanFix plan_system_ext_move;
