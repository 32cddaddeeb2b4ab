/* Gives a type the attribute that the path which it labels calls for. */
#pragma once

#include "fixes/planner.h"

PlanFix plan_missing_attribute;
