/* The command `why`. */
#pragma once

#include "cli/options.h"

int command_why(Run *run, const Options *options);
