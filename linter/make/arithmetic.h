/* The shell's `$((...))`, `expr` and `test`. */
#pragma once

#include "make/command.h"

extern const KnownCommand ARITHMETIC_COMMANDS[]; /* ends with a NULL name */

/* What is between the brackets of `$((...))`. False unless it is numbers and plain operators. */
bool arithmetic_compute(ShellCommand *command, const char *text, int64_t *result);
