/* Lines of property_contexts that init or the build cannot read. */
#pragma once

#include "checks/checker.h"

Check check_contexts_syntax;
