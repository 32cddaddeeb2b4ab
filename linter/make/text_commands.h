/* The commands that print or cut text. */
#pragma once

#include "make/command.h"

extern const KnownCommand TEXT_COMMANDS[]; /* ends with a NULL name */
