/* A sysprop_library's api/NAME-current.txt must be what the build dumps from its .sysprop files. */
#pragma once

#include "build_tests/tester.h"

BuildTest test_sysprop_api;
