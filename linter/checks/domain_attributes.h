/* Rules of the kind `executables`: the attributes that a domain needs for where it starts. */
#pragma once

#include "checks/checker.h"

Check check_domain_attributes;
