/* Gives a type of the vendor's own the prefix vendor_, wherever the repository names it. */
#pragma once

#include "fixes/planner.h"

PlanFix plan_type_rename;
