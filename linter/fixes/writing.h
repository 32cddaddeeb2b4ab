/* Puts changes on the disk: all of them, or none. */
#pragma once

#include "fixes/edited_files.h"

/* Fails, with nothing changed, if a file is no longer as it was read. `top` is the repository's. */
bool edited_files_write(Run *run, const EditedFiles *changes, const char *top);

/* Ask before the writing: a line for each file that it will part from its other names. */
Strings edited_files_split_links(Arena *arena, const EditedFiles *changes);
