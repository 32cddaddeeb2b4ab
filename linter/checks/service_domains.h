/* Vendor services that init will not start, because they have no domain. */
#pragma once

#include "checks/checker.h"

Check check_service_domains;
