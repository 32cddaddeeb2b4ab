/* Accesses that the platform's assertions forbade before a change, and no longer do. */
#pragma once

#include "checks/checker.h"

Check check_weakened_assertions;
