#include "fixes/unified_diff.h"

#include "base/path.h"

enum { CONTEXT_LINES = 3 };

typedef struct {
    char sign;
    Span text;
    uint32_t old_before, new_before; /* how many lines of each side come before it */
} Row;

typedef LIST(Row) Rows;

static Rows rows_of(Arena *arena, const EditedFile *file) {
    Rows rows = {0};
    uint32_t old = 0;
    for (uint32_t next = 0; next <= file->lines.count;) {
        uint32_t kept = next;
        while (kept < file->lines.count && !file->lines.items[kept].original)
            kept++;
        uint32_t original = kept < file->lines.count ? file->lines.items[kept].original
                                                     : file_line_count(file->before) + 1;
        for (; old + 1 < original; old++)
            PUSH(arena, rows, {'-', whole_line(file->before, old + 1), old, next});
        for (; next < kept; next++)
            PUSH(arena, rows, {'+', file->lines.items[next].text, old, next});
        if (kept < file->lines.count)
            PUSH(arena, rows, {' ', file->lines.items[kept].text, old++, next});
        next++;
    }
    return rows;
}

static void write_hunk(const Row *first, const Row *last, FILE *out) {
    uint32_t old_count = last->old_before + (last->sign != '+') - first->old_before;
    uint32_t new_count = last->new_before + (last->sign != '-') - first->new_before;
    fprintf(out, "@@ -%u,%u +%u,%u @@\n", first->old_before + (old_count > 0), old_count,
            first->new_before + (new_count > 0), new_count);
    for (const Row *row = first; row <= last; row++) {
        fputc(row->sign, out);
        fwrite(row->text.start, 1, row->text.length, out);
        if (row->text.start[row->text.length - 1] != '\n')
            fputs("\n\\ No newline at end of file\n", out);
    }
}

static void write_hunks(const Rows *rows, FILE *out) {
    for (size_t at = 0; at < rows->count; at++) {
        if (rows->items[at].sign == ' ')
            continue;
        size_t first = at > CONTEXT_LINES ? at - CONTEXT_LINES : 0;
        for (size_t next = at; next < rows->count && next <= at + CONTEXT_LINES + CONTEXT_LINES + 1;
             next++)
            if (rows->items[next].sign != ' ')
                at = next;
        size_t last = at + CONTEXT_LINES < rows->count ? at + CONTEXT_LINES : rows->count - 1;
        write_hunk(&rows->items[first], &rows->items[last], out);
    }
}

/* As git spells a name that is not plain. */
static const char *quoted(Arena *arena, const char *side, const char *path) {
    Text text = {.arena = arena};
    for (const unsigned char *at = (const unsigned char *)path; *at; at++)
        text_printf(&text, *at < ' ' || *at > '~' || strchr("\"\\", *at) ? "\\%03o" : "%c", *at);
    const char *quote = strpbrk(text_string(&text), "\\ ") ? "\"" : "";
    return format(arena, "%s%s/%s%s", quote, side, text_string(&text), quote);
}

void unified_diff_write(Arena *arena, const EditedFiles *changes, const char *top, FILE *out) {
    EACH (file, *changes) {
        const char *path = path_relative(arena, top, file->real_path);
        const char *old_name = quoted(arena, "a", path);
        const char *new_name = quoted(arena, "b", path);
        fprintf(out, "diff --git %s %s\n%s--- %s\n+++ %s\n", old_name, new_name,
                file->is_new ? "new file mode 100644\n" : "", file->is_new ? "/dev/null" : old_name,
                new_name);
        Rows rows = rows_of(arena, file);
        write_hunks(&rows, out);
    }
}
