#include "base/text.h"

#include <stdio.h>

char *text_reserve(Text *text, size_t extra) {
    if (!text->data || text->length + extra >= text->capacity) {
        text->capacity = text->length * 2 + extra + 64;
        char *grown = arena_alloc(text->arena, text->capacity);
        if (text->data)
            memcpy(grown, text->data, text->length);
        text->data = grown;
    }
    return text->data + text->length;
}

void text_append(Text *text, const char *data, size_t length) {
    char *end = text_reserve(text, length);
    if (length)
        memcpy(end, data, length);
    end[length] = '\0';
    text->length += length;
}

void text_add(Text *text, const char *string) {
    text_append(text, string, strlen(string));
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_add(text, format_list(text->arena, format, arguments));
    va_end(arguments);
}

const char *text_string(const Text *text) {
    return or_empty(text->data);
}

char *format_list(Arena *arena, const char *format, va_list arguments) {
    char *formatted = NULL;
    if (vasprintf(&formatted, format, arguments) < 0)
        out_of_memory();
    char *copy = arena_strdup(arena, formatted);
    free(formatted);
    return copy;
}

char *format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *string = format_list(arena, format, arguments);
    va_end(arguments);
    return string;
}

Span span_of(const char *string) {
    return (Span){string, strlen(string)};
}

Span span_trim(Span span) {
    while (span.length && is_space(span.start[0])) {
        span.start++;
        span.length--;
    }
    while (span.length && is_space(span.start[span.length - 1]))
        span.length--;
    return span;
}

bool span_starts_with(Span span, const char *prefix) {
    size_t length = strlen(prefix);
    return span.length >= length && memcmp(span.start, prefix, length) == 0;
}

bool span_contains(Span span, const char *needle) {
    return memmem(span.start, span.length, needle, strlen(needle)) != NULL;
}

char *span_copy(Arena *arena, Span span) {
    return arena_strndup(arena, span.start, span.length);
}

bool span_next_line(Span *rest, Span *line) {
    if (!rest->length)
        return false;
    const char *newline = memchr(rest->start, '\n', rest->length);
    *line = (Span){rest->start, newline ? (size_t)(newline - rest->start) : rest->length};
    size_t taken = line->length + (newline != NULL);
    *rest = (Span){rest->start + taken, rest->length - taken};
    return true;
}

bool span_next_word(Span *rest, Span *word) {
    size_t start = 0;
    while (start < rest->length && is_space(rest->start[start]))
        start++;
    size_t end = start;
    while (end < rest->length && !is_space(rest->start[end]))
        end++;
    *word = (Span){rest->start + start, end - start};
    *rest = (Span){rest->start + end, rest->length - end};
    return word->length > 0;
}

bool ends_with(const char *string, const char *suffix) {
    size_t length = strlen(string);
    size_t suffix_length = strlen(suffix);
    return length >= suffix_length && equal(string + length - suffix_length, suffix);
}

bool parse_count(const char *string, int *value) {
    size_t digits = strspn(string, "0123456789");
    if (digits == 0 || digits > 9 || string[digits])
        return false;
    *value = (int)strtol(string, NULL, 10);
    return true;
}

Strings split(Arena *arena, const char *string, char separator) {
    Strings pieces = {0};
    while (*string) {
        const char *end = strchrnul(string, separator);
        if (end > string)
            PUSH(arena, pieces, arena_strndup(arena, string, (size_t)(end - string)));
        string = *end ? end + 1 : end;
    }
    return pieces;
}

bool strings_contain(const Strings *strings, const char *string) {
    EACH (item, *strings)
        if (equal(*item, string))
            return true;
    return false;
}

static int compare_strings(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void strings_sort(Strings *strings) {
    SORT(*strings, compare_strings);
}

void strings_extend(Arena *arena, Strings *strings, const Strings *more) {
    EACH (item, *more)
        PUSH(arena, *strings, *item);
}

const char *join(Arena *arena, const Strings *strings, const char *separator) {
    Text text = {.arena = arena};
    EACH (item, *strings) {
        if (item != strings->items)
            text_add(&text, separator);
        text_add(&text, *item);
    }
    return text_string(&text);
}

const char *join_some(Arena *arena, const Strings *strings, size_t most) {
    if (strings->count <= most)
        return join(arena, strings, ", ");
    Strings first = {.items = strings->items, .count = most};
    return format(arena, "%s and %zu more", join(arena, &first, ", "), strings->count - most);
}

int table_index(const char *const *table, const char *name) {
    for (int i = 0; table[i]; i++)
        if (equal(table[i], name))
            return i;
    return -1;
}

Strings table_strings(Arena *arena, const char *const *table) {
    Strings strings = {0};
    for (; *table; table++)
        PUSH(arena, strings, *table);
    return strings;
}

enum { LONGEST_COMPARED = 96 };

static size_t edit_distance(const char *a, const char *b) {
    size_t b_length = strnlen(b, LONGEST_COMPARED);
    size_t row[LONGEST_COMPARED + 1] = {0};
    for (size_t j = 0; j <= b_length; j++)
        row[j] = j;
    for (size_t i = 0; i < LONGEST_COMPARED && a[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= b_length; j++) {
            size_t replace = diagonal + (a[i] != b[j - 1]);
            size_t shift = (row[j] < row[j - 1] ? row[j] : row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = replace < shift ? replace : shift;
        }
    }
    return row[b_length];
}

static bool ends_word(char c) {
    return !c || c == '_' || c == '.';
}

static bool is_swap(const char *a, const char *b, size_t length) {
    size_t i = 0;
    while (i < length && a[i] == b[i])
        i++;
    return i + 1 < length && a[i] == b[i + 1] && a[i + 1] == b[i] &&
           memcmp(a + i + 2, b + i + 2, length - i - 2) == 0;
}

/* The words that two names share say nothing: bt_device is no slip for dm_device, nor gps for gpu.
 * So the distance is weighed against the words that differ. */
static bool is_likely_slip(const char *a, const char *b, size_t distance) {
    enum { SHORT_WORD = 3, LONG_WORD = 7 };
    size_t start = 0;
    for (size_t i = 0; a[i] && a[i] == b[i]; i++)
        start = ends_word(a[i]) ? i + 1 : start;
    size_t a_end = strlen(a);
    size_t b_end = strlen(b);
    for (size_t i = a_end, j = b_end; i > start && j > start && a[--i] == b[--j];)
        if (ends_word(a[i])) {
            a_end = i;
            b_end = j;
        }
    size_t length = (a_end > b_end ? a_end : b_end) - start;
    if (a_end == b_end && is_swap(a + start, b + start, length))
        return true;
    if (length <= SHORT_WORD)
        return distance == 1 && a_end != b_end;
    return distance <= (length < LONG_WORD ? 1 : 2);
}

static const char *suggest(Arena *arena, const char *name, const Strings *known, bool only_slips) {
    const char *nearest = NULL;
    size_t shortest = SIZE_MAX;
    EACH (candidate, *known) {
        size_t distance = edit_distance(name, *candidate);
        if (only_slips && distance && (distance > 2 || !is_likely_slip(name, *candidate, distance)))
            continue;
        if (!nearest || distance < shortest ||
            (distance == shortest && strcmp(*candidate, nearest) < 0)) {
            shortest = distance;
            nearest = *candidate;
        }
    }
    return nearest ? format(arena, "; did you mean '%s'?", nearest) : "";
}

const char *did_you_mean(Arena *arena, const char *name, const Strings *known) {
    return suggest(arena, name, known, false);
}

const char *did_you_mean_if_close(Arena *arena, const char *name, const Strings *known) {
    return suggest(arena, name, known, true);
}
