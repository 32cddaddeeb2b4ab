/* Declares a property type that has no owner with the narrowest macro that fits. */
#pragma once

#include "fixes/planner.h"

PlanFix plan_owner_macro;
