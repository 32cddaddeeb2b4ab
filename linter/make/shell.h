/* $(shell), for the harmless commands with which boards choose a value. It starts no program. */
#pragma once

#include "make/command.h"

/* Adds what bash would print to `out`, and returns the exit status or COMMAND_UNKNOWN. */
int shell_compute(Make *make, const char *script, Text *out);
