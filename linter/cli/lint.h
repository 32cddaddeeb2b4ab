/* The commands `check` and `neverallow`. */
#pragma once

#include "cli/options.h"

int command_check(Run *run, const Options *options);
int command_neverallow(Run *run, const Options *options);
