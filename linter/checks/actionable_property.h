/* The property that mirrors the compatible-property switch. */
#pragma once

#include "checks/checker.h"

Check check_actionable_property;
