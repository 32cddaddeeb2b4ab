/* Many pieces of work, each in a child process, on every core. */
#pragma once

#include "base/text.h"

/* As `BackgroundWork`, for piece number `index`. */
typedef void ParallelWork(void *argument, size_t index, Text *result);

/* Gives the result of each piece. `doing` is for the line of progress. */
Span *parallel_run(Arena *arena, const char *doing, size_t count, ParallelWork *work,
                   void *argument);

/* How many pieces run at once. */
size_t parallel_width(void);
