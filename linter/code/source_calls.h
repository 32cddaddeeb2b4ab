/* The calls that set and read properties in C, C++, Java and Kotlin. */
#pragma once

#include "code/code.h"
#include "code/constants.h"

PropertyCalls source_calls(ModuleSources *module);
