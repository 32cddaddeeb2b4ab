/* What was found wrong while the sources were built, and did not stop that. */
#pragma once

#include "checks/checker.h"

Check check_build_remarks;
