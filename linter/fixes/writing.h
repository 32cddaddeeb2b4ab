/* Puts changes on the disk: all of them, or none. */
#pragma once

#include "fixes/changes.h"

/* Fails, with nothing changed, if a file is no longer as it was read. `top` is the repository's. */
bool changes_write(Run *run, const Changes *changes, const char *top);
