/* The blocks of vendor and odm scripts that init drops. */
#pragma once

#include "checks/checker.h"

Check check_triggers;
