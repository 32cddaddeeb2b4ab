/* Characters that look like ASCII space or punctuation, and are neither to Android's tools. Chinese
 * and Japanese input methods type them, and text from a web page brings them along. */
#pragma once

#include "base/text.h"

typedef struct {
    Span text; /* its bytes; `start` is NULL if there is none */
    uint32_t code;
    char meant; /* the ASCII character that it passes for */
} Lookalike;

/* The first one in UTF-8 text. */
Lookalike lookalike_find(Span text);

/* For free text, where such characters may be meant: only a space at either end. */
Lookalike lookalike_at_edge(Span text);

/* "a full-width ',' (U+FF0C)" */
const char *lookalike_name(Arena *arena, Lookalike found);

/* "replace it with a plain ','" */
const char *lookalike_fix(Arena *arena, Lookalike found);
