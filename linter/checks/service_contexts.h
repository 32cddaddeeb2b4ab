/* Lines of the three kinds of service contexts that the build or the boot refuses. */
#pragma once

#include "checks/checker.h"

Check check_service_contexts;
