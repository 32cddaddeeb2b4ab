/* Text as people save it, and text as it is safe to show. */
#pragma once

#include "base/file.h"

/* For our own formats and for logs: UTF-8 with LF endings, from UTF-8 or UTF-16 with or without a
 * byte-order mark, and from any line ending. Bytes of other encodings become U+FFFD. */
File *encoding_decode(Arena *arena, const File *file);

/* For files that Android reads byte by byte: what would mislead it ("is saved as UTF-16"), or
 * NULL. */
const char *encoding_fault(const File *file);
bool encoding_has_utf8_mark(const File *file);
bool encoding_is_utf16(const File *file);

bool utf8_is_valid(Span span);

/* Invalid bytes and NULs become U+FFFD. */
const char *utf8_repair(Arena *arena, Span span);
size_t utf8_utf16_length(Span span);

/* Spells invalid bytes, control characters and direction overrides as escapes. Tabs stay. */
const char *printable(Arena *arena, Span span);

/* Printable, for text that goes to a CI log: no runner takes it for one of its commands. */
const char *log_safe(Arena *arena, Span span);

/* Printable, and cut short, for quoting input in a message. */
const char *excerpt(Arena *arena, Span span);
