/* Properties whose .sysprop file and property_contexts entry disagree on the value type. */
#pragma once

#include "checks/checker.h"

Check check_sysprop_types;
