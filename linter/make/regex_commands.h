/* grep, and sed's `s` command. */
#pragma once

#include "make/command.h"

extern const KnownCommand REGEX_COMMANDS[]; /* ends with a NULL name */
