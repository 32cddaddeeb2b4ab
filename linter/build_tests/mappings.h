/* The tests that an older vendor policy still works with this platform: each new public type is
 * mapped or listed as new, each removed one is still declared, and the mappings compile. */
#pragma once

#include "build_tests/tester.h"

BuildTest test_mappings;
