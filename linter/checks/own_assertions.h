/* All the assertions of the device's own policy. */
#pragma once

#include "checks/checker.h"

Check check_own_assertions;
