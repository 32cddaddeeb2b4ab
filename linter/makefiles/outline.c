#include "makefiles/outline.h"

#include "base/encoding.h"

bool is_make_name_character(char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '-' || c == '.';
}

static bool is_continued(Span line) {
    size_t end = line.length - (line.length && line.start[line.length - 1] == '\r');
    size_t backslashes = 0;
    while (backslashes < end && line.start[end - 1 - backslashes] == '\\')
        backslashes++;
    return backslashes % 2;
}

/* The position of the first of `wanted` that is neither escaped nor in brackets, or the length. */
static size_t find_bare(Span text, const char *wanted) {
    int depth = 0;
    for (size_t i = 0; i < text.length; i++) {
        char c = text.start[i];
        if (c == '\\')
            i++;
        else if (c == '(' || c == '{')
            depth++;
        else if (c == ')' || c == '}')
            depth -= depth > 0;
        else if (!depth && c && strchr(wanted, c))
            return i;
    }
    return text.length;
}

static Span after(Span text, size_t count) {
    return span_trim((Span){text.start + count, text.length - count});
}

static bool read_assignment(MakeLine *line) {
    Span code = line->code;
    size_t equals = find_bare(code, "=");
    if (equals == code.length)
        return false;
    size_t sign = equals;
    while (sign && strchr(":+?!", code.start[sign - 1]))
        sign--;
    Span name = span_trim((Span){code.start, sign});
    for (size_t gap = 0; (gap = find_bare(name, " \t")) < name.length; name = after(name, gap))
        if (!span_is((Span){name.start, gap}, "export") &&
            !span_is((Span){name.start, gap}, "override"))
            return false;
    if (find_bare(name, ":") < name.length)
        return false;
    line->name = name;
    line->sign = (Span){code.start + sign, equals + 1 - sign};
    line->argument = after(code, equals + 1);
    return true;
}

static MakeLineKind classify(MakeLine *line) {
    static const struct {
        const char *word;
        MakeLineKind kind;
    } directives[] = {
        {"include", MAKE_INCLUDE}, {"-include", MAKE_INCLUDE}, {"sinclude", MAKE_INCLUDE},
        {"load", MAKE_LOAD},       {"-load", MAKE_LOAD},       {"ifeq", MAKE_IF},
        {"ifneq", MAKE_IF},        {"ifdef", MAKE_IF},         {"ifndef", MAKE_IF},
        {"else", MAKE_ELSE},       {"endif", MAKE_ENDIF},
    };
    if (read_assignment(line))
        return MAKE_ASSIGNMENT;
    size_t length = 0;
    while (length < line->code.length && is_make_name_character(line->code.start[length]))
        length++;
    line->name = (Span){line->code.start, length};
    line->argument = after(line->code, length);
    bool has_gap = length == line->code.length || strchr(" \t\\(", line->code.start[length]);
    for (size_t i = 0; has_gap && i < COUNT_OF(directives); i++)
        if (span_is(line->name, directives[i].word))
            return directives[i].kind;
    return MAKE_OTHER;
}

/* Lists often end with a backslash, and then an empty line or a comment. */
static Span code_of(Span whole) {
    Span code = span_trim((Span){whole.start, find_bare(whole, "#")});
    while (code.length && code.start[code.length - 1] == '\\' &&
           strchr("\r\n", code.start[code.length]))
        code = span_trim((Span){code.start, code.length - 1});
    return code;
}

Makefile *makefile_outline(Arena *arena, const char *name, const File *file) {
    Makefile *makefile = NEW(arena, Makefile);
    *makefile = (Makefile){.name = name, .file = file};
    size_t mark = encoding_has_utf8_mark(file) ? strlen("\xEF\xBB\xBF") : 0;
    Span rest = {file->data + mark, file->size - mark};
    bool is_in_rule = false;
    Span part;
    for (uint32_t number = 1; span_next_line(&rest, &part); number++) {
        MakeLine line = {.whole.start = part.start, .where = location_at(file, number)};
        while (is_continued(part) && span_next_line(&rest, &part))
            number++;
        line.whole.length = (size_t)(file->data + file->size - line.whole.start) - rest.length;
        line.code = code_of(line.whole);
        line.kind = classify(&line);
        if (is_in_rule && line.whole.start[0] == '\t')
            line.kind = MAKE_RECIPE;
        else if (line.code.length && line.kind < MAKE_IF)
            is_in_rule = line.kind == MAKE_OTHER && find_bare(line.code, ":") < line.code.length;
        PUSH(arena, makefile->lines, line);
    }
    return makefile;
}

const MakeLine *makefile_line_at(const Makefile *makefile, uint32_t line) {
    size_t low = 0;
    size_t high = makefile->lines.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (makefile->lines.items[middle].where.line <= line)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? &makefile->lines.items[low - 1] : NULL;
}

Location make_line_find(const MakeLine *line, const char *word) {
    const char *end = line->code.start + line->code.length;
    size_t length = strlen(word);
    for (const char *at = line->code.start;
         length && (at = memmem(at, (size_t)(end - at), word, length)); at++)
        if ((at == line->code.start || !is_make_name_character(at[-1])) &&
            !is_make_name_character(at[length]))
            return location_of(line->where.file, at);
    return (Location){0};
}
