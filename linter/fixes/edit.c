#include "fixes/edit.h"

#include "base/map.h"

static bool lacks_final_newline(const File *file) {
    return file->size && file->data[file->size - 1] != '\n';
}

static const char *with_endings_of(Arena *arena, const File *file, const char *text) {
    const char *newline = memchr(file->data, '\n', file->size);
    bool has_crlf = newline && newline > file->data && newline[-1] == '\r';
    Text converted = {.arena = arena};
    for (; *text; text++) {
        if (*text == '\n' && has_crlf)
            text_add(&converted, "\r");
        if (*text != '\r' || text[1] != '\n')
            text_append(&converted, text, 1);
    }
    return text_string(&converted);
}

static size_t line_start(const File *file, uint32_t line) {
    return line > file_line_count(file) ? file->size
                                        : (size_t)(file_line(file, line).start - file->data);
}

void edit_replace(Arena *arena, Edits *edits, const File *file, Span old, const char *text) {
    size_t start = (size_t)(old.start - file->data);
    PUSH(arena, *edits, {file, start, start + old.length, with_endings_of(arena, file, text)});
}

void edit_insert_after(Arena *arena, Edits *edits, const File *file, uint32_t line,
                       const char *text) {
    Span place = {file->data + line_start(file, line + 1), 0};
    if (line >= file_line_count(file) && lacks_final_newline(file))
        edit_replace(arena, edits, file, place, "\n");
    if (*text)
        edit_replace(arena, edits, file, place, text);
}

void edit_append(Arena *arena, Edits *edits, const File *file, const char *text) {
    edit_insert_after(arena, edits, file, file_line_count(file), text);
}

void edit_remove(Arena *arena, Edits *edits, const File *file, Span old) {
    const char *start = old.start;
    const char *end = old.start + old.length;
    const char *before = file->data + line_start(file, line_at(file, start));
    const char *after = end + strspn(end, " \t\r");
    bool starts_line = !span_trim((Span){before, (size_t)(start - before)}).length;
    if (*after && *after != '\n') {
        end = after;
    } else if (starts_line) {
        start = before;
        end = after + (*after == '\n');
    }
    edit_replace(arena, edits, file, (Span){start, (size_t)(end - start)}, "");
}

static bool are_equal(const Edit *a, const Edit *b) {
    return a->start == b->start && a->end == b->end && equal(a->text, b->text);
}

bool edits_overlap(const Edits *first, const Edits *second) {
    EACH (a, *first)
        EACH (b, *second)
            if (a->start < b->end && b->start < a->end && equal(a->file->path, b->file->path) &&
                !are_equal(a, b))
                return true;
    return false;
}

typedef LIST(const Edit *) EditOrder;

/* Insertions at one place keep their order. */
static int compare_edits(const void *first, const void *second) {
    const Edit *a = *(const Edit *const *)first;
    const Edit *b = *(const Edit *const *)second;
    int order = strcmp(a->file->path, b->file->path);
    order = order ? order : COMPARE(a->start, b->start);
    order = order ? order : COMPARE(a->end, b->end);
    return order ? order : COMPARE(a, b);
}

static EditOrder in_order(Arena *arena, const Edits *edits) {
    EditOrder order = {0};
    Map seen = {0};
    EACH (edit, *edits)
        if (map_add(arena, &seen,
                    format(arena, "%zu %zu %s\n%s", edit->start, edit->end, edit->file->path,
                           edit->text)))
            PUSH(arena, order, edit);
    SORT(order, compare_edits);
    return order;
}

/* Joins the edits from `*next` on that share lines. */
static LineEdit take_lines(Arena *arena, const EditOrder *order, size_t *next) {
    const File *file = order->items[*next]->file;
    uint32_t first = line_at(file, file->data + order->items[*next]->start);
    size_t copied = line_start(file, first);
    size_t end = copied;
    uint32_t last = first - 1;
    Text text = {.arena = arena};
    for (; *next < order->count; ++*next) {
        const Edit *edit = order->items[*next];
        bool is_joined = edit->start <= end || line_at(file, file->data + edit->start) == first;
        if (!equal(edit->file->path, file->path) || !is_joined)
            break;
        if (edit->start > copied)
            text_append(&text, file->data + copied, edit->start - copied);
        copied = edit->end > copied ? edit->end : copied;
        /* The line that lacked its newline may be gone. */
        bool ends_no_line = edit->start == file->size && !span_trim(span_of(edit->text)).length &&
                            (!text.length || text.data[text.length - 1] == '\n');
        text_add(&text, ends_no_line ? "" : edit->text);
        last = line_at(file, file->data + copied);
        if (copied == line_start(file, last) && (!text.length || ends_with(text.data, "\n")))
            last--;
        last = last > file_line_count(file) ? file_line_count(file) : last;
        end = line_start(file, last + 1);
    }
    text_append(&text, file->data + copied, end - copied);
    return (LineEdit){file, first, last, text_string(&text)};
}

LineEdits edits_by_line(Arena *arena, const Edits *edits) {
    EditOrder order = in_order(arena, edits);
    LineEdits lines = {0};
    for (size_t next = 0; next < order.count;)
        PUSH(arena, lines, take_lines(arena, &order, &next));
    return lines;
}
