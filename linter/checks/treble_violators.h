/* Members of the attributes that lift a Treble ban. */
#pragma once

#include "checks/checker.h"

Check check_treble_violators;
