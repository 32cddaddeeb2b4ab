/* The command `rules`. */
#pragma once

#include "cli/options.h"

int command_rules(Run *run, const Options *options);
