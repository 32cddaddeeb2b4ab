/* The command `explain`. */
#pragma once

#include "cli/options.h"

int command_explain(Run *run, const Options *options);
