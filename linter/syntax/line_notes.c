#include "syntax/line_notes.h"

static const char MARK[] = "#@@";

static uint32_t key_of(const File *file) {
    uint32_t key = 0;
    for (const char *at = file->path; *at; at++)
        key = key * 31 + (unsigned char)*at;
    return key;
}

static Span code_of(const File *file, uint32_t number) {
    Span line = file_line(file, number);
    const char *comment = memchr(line.start, '#', line.length);
    return span_trim((Span){line.start, comment ? (size_t)(comment - line.start) : line.length});
}

static uint32_t end_of_call(const File *file, uint32_t number) {
    for (long depth = 0;; number++) {
        Span code = code_of(file, number);
        for (size_t i = 0; i < code.length; i++)
            depth += (code.start[i] == '(') - (code.start[i] == ')');
        if (depth <= 0 || number >= file_line_count(file))
            return number;
    }
}

/* Elsewhere a comment could change an argument: m4 skips space after `(` and `,`, but no comment.
 */
static bool takes_note(Span code) {
    return code.length && strchr(";)`", code.start[code.length - 1]);
}

Span line_notes_add(Arena *arena, const File *file) {
    Text text = {.arena = arena};
    const char *copied = file->data;
    for (uint32_t first = 1, last = 0; first <= file_line_count(file); first = last + 1) {
        last = end_of_call(file, first);
        for (uint32_t number = first, next = 0; number < last; number = next) {
            for (next = number + 1; next < last && !code_of(file, next).length;)
                next++;
            if (!takes_note(code_of(file, number)))
                continue;
            Span line = file_line(file, number);
            text_append(&text, copied, (size_t)(line.start + line.length - copied));
            copied = line.start + line.length;
            text_printf(&text, " %s %u %u %u %u", MARK, key_of(file), first, last, next);
        }
    }
    if (text.length)
        text_append(&text, copied, (size_t)(file->data + file->size - copied));
    return (Span){text_string(&text), text.length};
}

static bool holds_at(const LineNote *note, Location where) {
    return where.line >= note->first_line && where.line <= note->last_line &&
           note->file_key == key_of(where.file);
}

void line_note_read(Span comment, Location where, LineNote *note) {
    char *at = memmem(comment.start, comment.length, MARK, strlen(MARK));
    if (!at)
        return;
    at += strlen(MARK);
    LineNote read = {0};
    uint32_t *const fields[] = {&read.file_key, &read.first_line, &read.last_line, &read.line};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        *fields[i] = (uint32_t)strtoul(at, &at, 10);
    if (holds_at(&read, where))
        *note = read;
}

Location line_note_apply(const LineNote *note, Location where) {
    if (holds_at(note, where))
        where.line = note->line;
    return where;
}
