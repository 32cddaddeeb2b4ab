/* `neverallow` rules. */
#pragma once

#include "checks/checker.h"

Check check_neverallow_rule;
