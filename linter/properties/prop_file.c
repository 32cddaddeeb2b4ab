#include "properties/prop_file.h"

static bool passes(const char *filter, const char *name) {
    if (!filter || !*filter)
        return true;
    return ends_with(filter, "*") ? strncmp(name, filter, strlen(filter) - 1) == 0
                                  : equal(name, filter);
}

static PropLine split_line(Arena *arena, Span line, const char *separator) {
    Span name = {line.start, separator ? (size_t)(separator - line.start) : line.length};
    Span value = separator ? (Span){separator + 1, line.length - name.length - 1} : span_of("");
    return (PropLine){.name = span_copy(arena, span_trim(name)),
                      .value = span_copy(arena, span_trim(value))};
}

PropLines prop_file_read(Arena *arena, const File *file, const char *filter) {
    PropLines lines = {0};
    Span rest = span_of(file->data); /* init stops at a NUL */
    Span line;
    for (uint32_t number = 1; span_next_line(&rest, &line); number++) {
        line = span_trim(line);
        if (!line.length || line.start[0] == '#')
            continue;
        PropLine parsed;
        if (span_starts_with(line, "import ") && (!filter || !*filter)) {
            line =
                span_trim((Span){line.start + strlen("import "), line.length - strlen("import ")});
            parsed = split_line(arena, line, memchr(line.start, ' ', line.length));
            parsed.is_import = true;
        } else {
            const char *equals = memchr(line.start, '=', line.length);
            parsed = split_line(arena, line, equals);
            if (!equals || !passes(filter, parsed.name))
                continue;
        }
        parsed.where = location_at(file, number);
        PUSH(arena, lines, parsed);
    }
    return lines;
}
