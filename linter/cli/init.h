/* The command `init`. */
#pragma once

#include "cli/options.h"

int command_init(Run *run, const Options *options);
