/* Names that property_contexts labels twice. */
#pragma once

#include "checks/checker.h"

Check check_contexts_duplicates;
