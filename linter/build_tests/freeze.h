/* The freeze test: a released platform must stay like its copy in prebuilts/api. Up to Android 14
 * QPR1 every file must; since then, the public types and attributes. */
#pragma once

#include "build_tests/tester.h"

BuildTest test_freeze;
