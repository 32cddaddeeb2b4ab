/* The lines of vendor scripts that the build's host_init_verifier refuses. */
#pragma once

#include "checks/checker.h"

Check check_init_scripts;
