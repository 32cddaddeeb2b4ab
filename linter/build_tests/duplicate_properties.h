/* From Android 12 the build refuses two values for one property in one partition's build.prop. */
#pragma once

#include "build_tests/tester.h"

BuildTest test_duplicate_properties;
