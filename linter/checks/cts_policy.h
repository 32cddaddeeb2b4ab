/* Two small tests of CTS on the policy that a device runs. */
#pragma once

#include "checks/checker.h"

Check check_booleans, check_trusted_app_types;
