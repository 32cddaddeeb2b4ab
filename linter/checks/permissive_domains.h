/* Domains that SELinux does not confine. */
#pragma once

#include "checks/checker.h"

Check check_permissive_domains;
