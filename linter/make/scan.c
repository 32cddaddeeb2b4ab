#include "make/scan.h"

#include "base/limits.h"

static bool is_line_end(char c) {
    return c == '\r' || c == '\n';
}

bool make_continues_at(Span text, size_t at) {
    return at + 1 < text.length && text.start[at] == '\\' && is_line_end(text.start[at + 1]);
}

Span make_trim_left(Span text) {
    size_t at = 0;
    while (at < text.length && (is_space(text.start[at]) || make_continues_at(text, at)))
        at++;
    return make_after(text, at);
}

Span make_trim_right(Span text) {
    while (text.length && is_space(text.start[text.length - 1]))
        text.length -= text.length > 1 && make_continues_at(text, text.length - 2) ? 2 : 1;
    return text;
}

Span make_trim(Span text) {
    return make_trim_right(make_trim_left(text));
}

size_t make_find_bare(Span text, const char *wanted) {
    char closers[LIMIT_NESTING];
    size_t depth = 0;
    bool is_escaped = false;
    for (size_t i = 0; i < text.length; i++) {
        char c = text.start[i];
        if (!depth && !is_escaped && c && !is_letter(c) && strchr(wanted, c))
            return i;
        if ((c == '(' || c == '{') && depth < sizeof closers)
            closers[depth++] = c == '(' ? ')' : '}';
        else if (depth && c == closers[depth - 1])
            depth--;
        is_escaped = c == '\\' && !is_escaped;
    }
    return text.length;
}

size_t make_line_length(Span text) {
    size_t at = 0;
    while (at < text.length && text.start[at] != '\n') {
        if (text.start[at++] != '\\')
            continue;
        Span rest = make_after(text, at);
        if (span_starts_with(rest, "\r\n"))
            at += 2;
        else if (rest.length && (*rest.start == '\n' || *rest.start == '\\'))
            at++;
    }
    return at;
}

bool is_make_name_character(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '-' || c == '.';
}
