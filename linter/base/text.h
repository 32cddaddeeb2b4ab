/* Strings in an arena. */
#pragma once

#include "base/list.h"

#include <stdarg.h>

#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

/* A growing, always NUL-terminated string. Start with `Text text = {.arena = arena}`. */
typedef struct {
    Arena *arena;
    char *data;
    size_t length, capacity;
} Text;

/* Room for `extra` more bytes at the returned address; the caller then advances `length`. */
char *text_reserve(Text *text, size_t extra);
void text_append(Text *text, const char *data, size_t length);
void text_add(Text *text, const char *string);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2, 3);
const char *text_string(const Text *text);

char *format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
char *format_list(Arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

static inline bool equal(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

static inline bool starts_with(const char *string, const char *prefix) {
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

static inline bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_letter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline const char *or_empty(const char *string) {
    return string ? string : "";
}

static inline const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

/* A stretch of a longer string. */
typedef struct {
    const char *start;
    size_t length;
} Span;

typedef LIST(Span) Spans;

static inline bool span_equal(Span a, Span b) {
    return a.length == b.length && (!a.length || memcmp(a.start, b.start, a.length) == 0);
}

static inline bool span_is(Span span, const char *string) {
    return span_equal(span, (Span){string, strlen(string)});
}

Span span_of(const char *string);
Span span_trim(Span span);
bool span_starts_with(Span span, const char *prefix);
bool span_contains(Span span, const char *needle);
char *span_copy(Arena *arena, Span span);

/* Takes the next line, without its newline, off `rest`. False when nothing is left. */
bool span_next_line(Span *rest, Span *line);

/* Takes the next run of non-space characters off `rest`. */
bool span_next_word(Span *rest, Span *word);

bool ends_with(const char *string, const char *suffix);
bool parse_count(const char *string, int *value);
Strings split(Arena *arena, const char *string, char separator);
bool strings_contain(const Strings *strings, const char *string);
void strings_sort(Strings *strings);
void strings_extend(Arena *arena, Strings *strings, const Strings *more);
const char *join(Arena *arena, const Strings *strings, const char *separator);

/* "a, b, c and 4 more". */
const char *join_some(Arena *arena, const Strings *strings, size_t most);

/* The position of `name` in a NULL-terminated table, or -1. */
int table_index(const char *const *table, const char *name);
Strings table_strings(Arena *arena, const char *const *table);

/* "; did you mean 'x'?" for the nearest of `known`, or "" when there are none. */
const char *did_you_mean(Arena *arena, const char *name, const Strings *known);

/* The same, but only for a likely typo. */
const char *did_you_mean_if_close(Arena *arena, const char *name, const Strings *known);
