#include "fixes/line_endings.h"

#include "base/encoding.h"

static void save_plainly(Arena *arena, Fix *fix, const File *file) {
    enum { MARK_BYTES = 3 };
    Text text = {.arena = arena};
    size_t start = encoding_has_utf8_mark(file) ? MARK_BYTES : 0;
    size_t end = strchr(file->data, '\r') ? file->size : start;
    for (const char *at = file->data + start; at < file->data + end; at++)
        if (*at != '\r' || at[1] != '\n')
            text_append(&text, *at == '\r' ? "\n" : at, 1);
    PUSH(arena, fix->edits, {file, 0, end, text_string(&text)});
    fix->summary = format(arena, "save %s with LF line endings and no byte-order mark", file->path);
}

static void end_with_newline(Arena *arena, Fix *fix, const File *file) {
    edit_append(arena, &fix->edits, file, "");
    fix->summary = format(arena, "end %s with a newline", file->path);
}

static bool is_unended_last_line(Location where) {
    return where.file->size && where.line == file_line_count(where.file) &&
           where.file->data[where.file->size - 1] != '\n';
}

void plan_plain_text(Arena *arena, Fix *fix, Location where) {
    if (!where.file || encoding_is_utf16(where.file))
        return;
    if (encoding_has_utf8_mark(where.file) || strchr(where.file->data, '\r'))
        save_plainly(arena, fix, where.file);
    else if (is_unended_last_line(where))
        end_with_newline(arena, fix, where.file);
}

static bool runs_on(const Device *device, Location where) {
    for (int kind = 0; kind < CONTEXTS_KIND_COUNT; kind++)
        EACH (part, device->contexts_files[kind])
            EACH (file, part->running_on)
                if (*file == where.file && is_unended_last_line(where))
                    return true;
    return false;
}

void plan_line_endings(Planner *planner, Fix *fix) {
    const Finding *finding = fix->cures.items[0];
    const File *file = finding->where.file;
    bool has_stray_cr = (equal(finding->rule->id, "stray-character") ||
                         equal(or_empty(finding->cause), "encoding")) &&
                        strchr(file->data, '\r');
    if (finding->property || encoding_is_utf16(file))
        return;
    if (has_stray_cr || (finding->where.line == 1 && encoding_fault(file)))
        save_plainly(planner->arena, fix, file);
    else if (runs_on(planner->analysis->device, finding->where))
        end_with_newline(planner->arena, fix, file);
}
