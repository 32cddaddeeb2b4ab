/* A precompiled policy that init will ignore. */
#pragma once

#include "checks/checker.h"

Check check_stale_precompiled;
