/* What each source file did to m4, besides being expanded. */
#pragma once

#include "base/text.h"

/* Each takes in those before it. */
typedef enum {
    M4_NO_EFFECT,
    M4_DEFINES,     /* it changes how later files are expanded */
    M4_REACHES_OUT, /* it may depend on more than the files before it, or hide what it does */
    M4_RUNS_COMMAND,
} M4Effect;

/* A macro that expands to nothing, to be called after each file. */
#define M4_END_OF_FILE "treble_lint_end_of_file"

/* Text for m4 to read first, which makes it write a trace to that path. */
const char *m4_effects_prelude(Arena *arena, const char *trace_path);

/* The effect of each of `count` files, by the trace. */
M4Effect *m4_effects_read(Arena *arena, Span trace, size_t count);
