/* For those who maintain the platform: brings its frozen copy and its lists of new types up to
 * date. The finding's related places are the files to change. */
#pragma once

#include "fixes/planner.h"

PlanFix plan_frozen_copy, plan_new_type_listing;
