#include "report/html_markup.h"

#include "base/encoding.h"

static void write_escaped(Report *report, Span text) {
    for (const char *at = log_safe(report->arena, text); *at; at++) {
        if (strchr("<>&\"'", *at))
            fprintf(report->out, "&#%d;", *at);
        else
            fputc(*at, report->out);
    }
}

/* NOLINTBEGIN(clang-analyzer-valist.Uninitialized): it misses va_start in all but its first file.
 */
void markup(Report *report, const char *pattern, ...) {
    va_list values;
    va_start(values, pattern);
    for (const char *at = pattern; *at; at++) {
        if (*at != '%') {
            fputc(*at, report->out);
        } else if (*++at == 's') {
            write_escaped(report, span_of(va_arg(values, const char *)));
        } else if (*at == 'd') {
            fprintf(report->out, "%d", va_arg(values, int));
        } else {
            fprintf(report->out, "%zu", va_arg(values, size_t));
            at++;
        }
    }
    va_end(values);
}
/* NOLINTEND(clang-analyzer-valist.Uninitialized) */

static bool is_name(Span word) {
    for (size_t i = 1; i + 1 < word.length; i++)
        if (word.start[i] == '_' || word.start[i] == '/' ||
            (word.start[i] == '.' && is_letter(word.start[i + 1])))
            return true;
    return false;
}

/* The sentence's own punctuation stays outside. */
static void write_name(Report *report, Span word) {
    size_t start = word.start[0] == '(';
    size_t end = word.length;
    const char *closing = memchr(word.start + 1, '(', end - 1) ? ",;:" : ",;:)";
    while (strchr(closing, word.start[end - 1]))
        end--;
    fputs(start ? "(<code>" : "<code>", report->out);
    write_escaped(report, (Span){word.start + start, end - start});
    fputs("</code>", report->out);
    write_escaped(report, (Span){word.start + end, word.length - end});
}

void markup_words(Report *report, const char *text) {
    Span word;
    const char *separator = "";
    for (Span rest = span_of(text); span_next_word(&rest, &word); separator = " ") {
        fputs(separator, report->out);
        const char *set_end = span_is(word, "{") ? strchr(word.start, '}') : NULL;
        if (set_end) {
            rest = span_of(set_end + strcspn(set_end, " "));
            word.length = (size_t)(rest.start - word.start);
            write_name(report, word);
        } else if (is_name(word))
            write_name(report, word);
        else
            write_escaped(report, word);
    }
}
