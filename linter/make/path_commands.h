/* The commands that list files or take paths apart. */
#pragma once

#include "make/command.h"

extern const KnownCommand PATH_COMMANDS[]; /* ends with a NULL name */
