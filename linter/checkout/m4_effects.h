/* What a source file can do to m4, besides being expanded. Each takes in those before it. */
#pragma once

#include "base/file.h"

typedef enum {
    M4_NO_EFFECT,
    M4_DEFINES,       /* it changes how later files are expanded */
    M4_DEFINES_LATER, /* so does any file that uses one of its macros */
    M4_REACHES_OUT,   /* its text depends on other files, or on commands */
} M4Effect;

M4Effect m4_effect_of(Span text);

/* For each file, whether later files can depend on it. `strongest` is that of them all. */
bool *m4_find_definers(Arena *arena, const Files *files, M4Effect *strongest);
