/* Reports the outcome of the build's test that has the rule's id. */
#pragma once

#include "checks/checker.h"

Check check_build_test;
