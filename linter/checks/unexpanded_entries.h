/* From Android 12 until 14 QPR2, the build tests the vendor's property namespace before m4 runs. */
#pragma once

#include "checks/checker.h"

Check check_unexpanded_entries;
