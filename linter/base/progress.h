/* A line on the terminal that says what a run is doing, from its second second on. */
#pragma once

#include <stddef.h>

/* Does nothing unless standard error is a terminal. */
void progress_start(void);

/* `total` is 0 if there is nothing to count. */
void progress_set(const char *doing, size_t done, size_t total);

/* Wipes the line for good. Call it before any other output. */
void progress_end(void);
