/* The command `diff`. */
#pragma once

#include "cli/options.h"

int command_diff(Run *run, const Options *options);
