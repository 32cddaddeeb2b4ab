/* The scripts, programs and apps that a build installs from the device's own folders. */
#pragma once

#include "code/code.h"
#include "makefiles/packages.h"

Code board_code(const Evaluation *evaluation, const Packages *packages);
