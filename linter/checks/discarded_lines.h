/* The lines of vendor and odm .prop files and scripts that init discards. */
#pragma once

#include "checks/checker.h"

Check check_prop_files, check_setprops, check_values;
