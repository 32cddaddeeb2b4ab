/* Finding things in the text of a makefile, where a backslash can continue a line. */
#pragma once

#include "base/text.h"

/* What follows the first `count` bytes; empty if there are no more. */
static inline Span make_after(Span text, size_t count) {
    count = count < text.length ? count : text.length;
    return (Span){text.start + count, text.length - count};
}

static inline Span make_before(Span text, size_t count) {
    return (Span){text.start, count < text.length ? count : text.length};
}

/* Whether a backslash at this place continues the line. */
bool make_continues_at(Span text, size_t at);

/* These take a continuation for a space. */
Span make_trim_left(Span text);
Span make_trim_right(Span text);
Span make_trim(Span text);

/* The position of the first of `wanted` that is neither escaped nor in brackets, or the length. */
size_t make_find_bare(Span text, const char *wanted);

/* The length of the first line, with those that continue it and without its newline. */
size_t make_line_length(Span text);

/* For names as people write them. make itself allows almost any character. */
bool is_make_name_character(char c);
