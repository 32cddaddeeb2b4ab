#include "fixes/edited_files.h"

#include "base/path.h"

Span whole_line(const File *file, uint32_t line) {
    const char *start = file_line(file, line).start;
    const char *end =
        line < file_line_count(file) ? file_line(file, line + 1).start : file->data + file->size;
    return (Span){start, (size_t)(end - start)};
}

static EditedFile unchanged_file(Tree *tree, Arena *arena, const File *file) {
    EditedFile changed = {.real_path = path_real(arena, file->path),
                          .before = file,
                          .is_new = tree->kind(tree, file->path) == ENTRY_NONE};
    for (uint32_t line = 1; line <= file_line_count(file); line++)
        PUSH(arena, changed.lines, {whole_line(file, line), line});
    return changed;
}

/* A line that an edit writes back as it was stays the same line. */
static void add_edited(Arena *arena, EditedFile *made, const EditedFile *old,
                       const LineEdit *edit) {
    const File *text = file_new(arena, "", edit->text, strlen(edit->text));
    uint32_t count = file_line_count(text);
    for (uint32_t line = 1; line <= count; line++) {
        EditedLine added = {whole_line(text, line), 0};
        bool is_first = line == 1 && edit->end_line >= edit->line;
        bool is_last = line == count && edit->end_line >= edit->line + (count > 1);
        const EditedLine *twin = is_first  ? &old->lines.items[edit->line - 1]
                                 : is_last ? &old->lines.items[edit->end_line - 1]
                                           : NULL;
        if (twin && span_equal(twin->text, added.text))
            added.original = twin->original;
        PUSH(arena, made->lines, added);
    }
}

static EditedFile edited_file(Arena *arena, const EditedFile *old, const LineEdits *edits) {
    EditedFile made = {.real_path = arena_strdup(arena, old->real_path), .is_new = old->is_new};
    const char *path = arena_strdup(arena, old->before->path);
    made.before =
        file_new(arena, path, span_copy(arena, file_span(old->before)), old->before->size);
    size_t next = 0;
    EACH (edit, *edits) {
        if (!equal(edit->file->path, path))
            continue;
        for (; next + 1 < edit->line && next < old->lines.count; next++)
            PUSH(arena, made.lines, old->lines.items[next]);
        add_edited(arena, &made, old, edit);
        next = edit->end_line;
    }
    for (; next < old->lines.count; next++)
        PUSH(arena, made.lines, old->lines.items[next]);
    Text text = {.arena = arena};
    EACH (line, made.lines)
        text_append(&text, line->text.start, line->text.length);
    made.after = file_new(arena, path, text_string(&text), text.length);
    const char *at = made.after->data;
    EACH (line, made.lines) {
        line->text.start = at;
        at += line->text.length;
    }
    return made;
}

static int compare_paths(const void *a, const void *b) {
    return strcmp(((const EditedFile *)a)->real_path, ((const EditedFile *)b)->real_path);
}

EditedFiles edited_files_with(Tree *unchanged, Arena *arena, const EditedFiles *earlier,
                              const LineEdits *edits) {
    EditedFiles changes = {0};
    Map seen = {0};
    EACH (file, *earlier) {
        map_add(arena, &seen, file->before->path);
        PUSH(arena, changes, edited_file(arena, file, edits));
    }
    EACH (edit, *edits) {
        if (!map_add(arena, &seen, edit->file->path))
            continue;
        EditedFile file = unchanged_file(unchanged, arena, edit->file);
        PUSH(arena, changes, edited_file(arena, &file, edits));
    }
    SORT(changes, compare_paths);
    return changes;
}
