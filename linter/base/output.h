/* A file that appears whole at `output_commit`, or not at all. */
#pragma once

#include "base/run.h"

#include <stdio.h>

typedef struct Output Output;

/* A NULL path, or "-", is standard output. */
Output *output_open(Run *run, const char *path);
FILE *output_stream(const Output *output);
void output_make_executable(Output *output);

/* For a file that is read, changed and written back: keeps other runs from doing the same until
 * this one ends. */
bool output_lock(Run *run, const char *path);

/* Gets the bytes onto the disk, so that several outputs can all be safe before any is committed. */
bool output_flush(Run *run, Output *output);
bool output_commit(Run *run, Output *output);
