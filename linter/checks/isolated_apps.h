/* Isolated domains that may do more than isolated_app. */
#pragma once

#include "checks/checker.h"

Check check_isolated_apps;
