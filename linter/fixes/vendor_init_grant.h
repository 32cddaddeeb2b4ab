/* Grants vendor_init what the vendor's .prop files and scripts need. */
#pragma once

#include "fixes/planner.h"

PlanFix plan_vendor_init_grant;
