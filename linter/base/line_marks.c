#include "base/line_marks.h"

bool line_mark_parse(Span comment, LineMark *mark) {
    Span word;
    if (!span_starts_with(comment, "#line") || !span_next_word(&comment, &word) ||
        !span_is(word, "#line") || !span_next_word(&comment, &word) || !is_digit(word.start[0]))
        return false;
    *mark = (LineMark){.line = (uint32_t)strtoul(word.start, NULL, 10)};
    Span path = span_trim(comment);
    if (path.length >= 2 && path.start[0] == '"')
        mark->path = (Span){path.start + 1, path.length - 2};
    return true;
}

MarkedLines marked_lines(Arena *arena, const File *file, const Map *sources) {
    return (MarkedLines){.arena = arena, .file = file, .sources = sources, .rest = file_span(file)};
}

static void read_mark(MarkedLines *lines, Span comment) {
    LineMark mark;
    if (!line_mark_parse(comment, &mark))
        return;
    lines->origin_line = mark.line - 1;
    if (mark.path.start)
        lines->origin_path = span_copy(lines->arena, mark.path);
}

bool marked_lines_next(MarkedLines *lines, Span *line, Location *where) {
    while (span_next_line(&lines->rest, line)) {
        lines->line++;
        lines->origin_line++;
        Span trimmed = span_trim(*line);
        if (!trimmed.length && !lines->keeps_blank_lines)
            continue;
        if (span_starts_with(trimmed, "#")) {
            read_mark(lines, trimmed);
            continue;
        }
        const char *origin = lines->origin_path;
        const File *source = origin && lines->sources ? map_get(lines->sources, origin) : NULL;
        *where =
            source ? location_at(source, lines->origin_line)
                   : (Location){lines->file, origin, lines->line, origin ? lines->origin_line : 0};
        return true;
    }
    return false;
}
