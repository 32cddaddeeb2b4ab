/* Lines of seapp_contexts that the build, the boot or CTS refuses. */
#pragma once

#include "checks/checker.h"

Check check_seapp_contexts;
