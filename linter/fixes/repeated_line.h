/* Drops a line of a contexts file that says just what another says. */
#pragma once

#include "fixes/planner.h"

PlanFix plan_repeated_line;
