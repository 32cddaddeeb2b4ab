#include "labels/label_lines.h"

#include "base/encoding.h"
#include "labels/path_regex.h"

static bool skip_category(const char **at) {
    enum { CATEGORY_COUNT = 1024, DECIMAL = 10 };
    char *end = NULL;
    if (**at != 'c' || !is_digit((*at)[1]) || strtoul(*at + 1, &end, DECIMAL) >= CATEGORY_COUNT)
        return false;
    *at = end;
    return true;
}

static bool skip_level(const char **at) {
    if (!starts_with(*at, "s0"))
        return false;
    *at += strlen("s0");
    for (bool has_more = **at == ':'; has_more; has_more = **at == ',' || **at == '.') {
        ++*at;
        if (!skip_category(at))
            return false;
    }
    return true;
}

bool level_is_valid(const char *level) {
    if (!skip_level(&level))
        return false;
    if (*level != '-')
        return !*level;
    level++;
    return skip_level(&level) && !*level;
}

static void read_context(Arena *arena, Span context, Label *label) {
    static const char head[] = "u:object_r:";
    label->context = span_copy(arena, context);
    const char *role = strchr(label->context, ':');
    const char *type = role ? strchr(role + 1, ':') : NULL;
    const char *level = type ? strchrnul(++type, ':') : NULL;
    if (type && level > type)
        label->type = arena_strndup(arena, type, (size_t)(level - type));
    if (label->type && starts_with(label->context, head) && *level && level_is_valid(level + 1))
        return;
    label->fault = (LineFault){
        "context",
        format(arena,
               label->type && !*level ? "the context %s has no level"
                                      : "'%s' is not a valid context",
               excerpt(arena, context)),
        format(arena, "write the context as %s%s:s0", head, label->type ? label->type : "TYPE")};
}

static bool is_ascii(Span text) {
    for (size_t i = 0; i < text.length; i++)
        if (text.start[i] & 0x80 || !text.start[i])
            return false;
    return true;
}

/* Takes up to `most` fields, and leaves a comment that follows them. */
static size_t read_fields(Span line, Span *fields, size_t most, Label *label) {
    const char *comment = memchr(line.start, '#', line.length);
    label->has_comment = comment != NULL;
    if (comment)
        line.length = (size_t)(comment - line.start);
    size_t count = 0;
    while (count < most && span_next_word(&line, &fields[count]))
        count++;
    return count;
}

static void check_fields(const Span *fields, size_t count, Label *label) {
    for (size_t i = 0; i < count; i++)
        if (!is_ascii(fields[i])) {
            label->fault =
                (LineFault){"encoding", "the line has a character that is not ASCII",
                            "retype the line, and save the file as ASCII with no byte-order mark"};
            return;
        }
    if (count < 2)
        label->fault =
            (LineFault){"syntax", "the line has no context", "add u:object_r:TYPE:s0 after it"};
}

static void read_path_fields(Arena *arena, const Span *fields, size_t count, Label *label) {
    static const char *const kinds[] = {"--", "-d", "-c", "-b", "-s", "-l", "-p", NULL};
    enum { MOST_FIELDS = 3 };
    const char *regex_fault = path_regex_fault(arena, label->name);
    if (count >= MOST_FIELDS)
        label->file_kind = span_copy(arena, fields[1]);
    if (count > 1)
        read_context(arena, fields[count < MOST_FIELDS ? 1 : 2], label);
    if (label->file_kind && table_index(kinds, label->file_kind) < 0)
        label->fault = (LineFault){
            "syntax", format(arena, "'%s' is not a file kind", excerpt(arena, fields[1])),
            "write PATH, then one of -- -d -c -b -s -l -p if you need it, then the context; put "
            "each entry on its own line, and write a space in a path as \\s"};
    else if (count > MOST_FIELDS)
        label->fault = (LineFault){
            "syntax", format(arena, "'%s' follows the context", excerpt(arena, fields[count - 1])),
            "delete the extra text, or put it on its own line"};
    else if (regex_fault)
        label->fault =
            (LineFault){"regex", format(arena, "the path is not a valid regex: %s", regex_fault),
                        "correct the regex; a character such as ( or + needs a \\ before it"};
}

void labels_read_paths_for(MarkedLines lines, const char *only_for, Labels *labels) {
    Span line;
    for (Location where; marked_lines_next(&lines, &line, &where);) {
        Span fields[4];
        Label *label = NEW(lines.arena, Label);
        *label = (Label){.partition = lines.file->partition, .where = where};
        size_t count = read_fields(line, fields, COUNT_OF(fields), label);
        label->name = span_copy(lines.arena, fields[0]);
        label->required_text = path_regex_required_text(lines.arena, label->name);
        if (only_for && !strstr(only_for, label->required_text))
            continue;
        read_path_fields(lines.arena, fields, count, label);
        check_fields(fields, count, label);
        PUSH(lines.arena, *labels, label);
    }
}

void labels_read_paths(MarkedLines lines, Labels *labels) {
    labels_read_paths_for(lines, NULL, labels);
}

void labels_read_services(MarkedLines lines, Labels *labels) {
    Span line;
    for (Location where; marked_lines_next(&lines, &line, &where);) {
        Span fields[2];
        Label *label = NEW(lines.arena, Label);
        *label = (Label){.partition = lines.file->partition, .where = where};
        size_t count = read_fields(line, fields, COUNT_OF(fields), label);
        label->name = span_copy(lines.arena, fields[0]);
        if (count > 1)
            read_context(lines.arena, fields[1], label);
        check_fields(fields, count, label);
        PUSH(lines.arena, *labels, label);
    }
}

const Label *labels_find_service(const Labels *labels, const char *name) {
    const Label *fallback = NULL;
    EACH (label, *labels) {
        if ((*label)->type && equal((*label)->name, name))
            return *label;
        if ((*label)->type && !fallback && equal((*label)->name, "*"))
            fallback = *label;
    }
    return fallback;
}
