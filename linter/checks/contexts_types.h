/* Labels in property_contexts that are no property type. */
#pragma once

#include "checks/checker.h"

Check check_contexts_types;
