/* The setprop and getprop commands of a shell script, and the scripts that it runs. */
#pragma once

#include "code/code.h"

/* `path` is the script's place on the device, or NULL. False if it adds nothing to `code`. */
bool shell_script_add(Arena *arena, const File *file, const char *module, const char *path,
                      Code *code);
