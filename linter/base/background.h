/* Work that runs in a child process while we do other work. */
#pragma once

#include "base/text.h"

typedef struct Background Background;

/* Appends its result, and touches nothing that the parent would miss. */
typedef void BackgroundWork(void *argument, Text *result);

/* The child ends with the arena, if nobody has waited for it. */
Background *background_start(Arena *arena, BackgroundWork *work, void *argument);

/* Whether `background_finish` would not have to wait. */
bool background_is_ready(const Background *background);

/* If the child could not start, or failed, the work is done here. */
Span background_finish(Background *background);
