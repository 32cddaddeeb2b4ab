/* Reading whole files. */
#pragma once

#include "base/run.h"

/* Counts bytes against the limits for one file and for the run. */
bool io_admit(Run *run, const char *path, uint64_t size);

/* Remembers a file as read, so that no report replaces it. `io_read_file` does this itself. */
void io_note_input(Run *run, const char *path);
bool io_is_input(Run *run, const char *path);

File *io_read_file(Run *run, const char *path);
File *io_read_descriptor(Run *run, int descriptor, const char *name);

/* False, with errno set, on failure. */
bool io_write_all(int descriptor, const void *data, size_t size);

/* For a file that will replace `path`: gives it that file's owner, group, mode and extended
 * attributes, as far as we may. */
void io_take_attributes(Arena *arena, int descriptor, const char *path);

/* Closes the descriptor with the arena, unless it is negative. Gives it back. */
int io_close_later(Arena *arena, int descriptor);

/* A name in the temporary folder, for mkostemp or mkdtemp. */
char *io_temporary_template(Arena *arena);

/* A file that children open by the returned path. It has no name on any disk, unless /proc is
 * missing: then it is a temporary file, removed with the arena. */
const char *io_memory_file(Run *run, Span content);
