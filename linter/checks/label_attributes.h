/* Rules of the kind `path-labels`: the attributes that the types of some paths need. */
#pragma once

#include "checks/checker.h"

Check check_label_attributes;
