#include "base/file.h"

const char *const PARTITION_NAMES[] = {"system", "system_ext", "product", "vendor", "odm", NULL};

File *file_new(Arena *arena, const char *path, const char *data, size_t size) {
    File *file = NEW(arena, File);
    *file = (File){.path = path, .data = data, .size = size, .lines = NEW(arena, LineIndex)};
    file->lines->arena = arena;
    return file;
}

uint32_t file_line_count(const File *file) {
    LineIndex *index = file->lines;
    if (!index->starts.count) {
        Span line;
        for (Span rest = file_span(file); span_next_line(&rest, &line);)
            PUSH(index->arena, index->starts, (uint32_t)(line.start - file->data));
    }
    return (uint32_t)index->starts.count;
}

Span file_line(const File *file, uint32_t line) {
    Span found = {"", 0};
    if (line == 0 || line > file_line_count(file))
        return found;
    uint32_t start = file->lines->starts.items[line - 1];
    Span rest = {file->data + start, file->size - start};
    span_next_line(&rest, &found);
    if (found.length && found.start[found.length - 1] == '\r')
        found.length--;
    return found;
}

uint32_t line_at(const File *file, const char *at) {
    size_t offset = (size_t)(at - file->data);
    uint32_t count = file_line_count(file);
    if (offset >= file->size)
        return count + (!count || file->data[file->size - 1] == '\n');
    uint32_t low = 1;
    while (low < count) {
        uint32_t middle = low + (count - low + 1) / 2;
        if (file->lines->starts.items[middle - 1] <= offset)
            low = middle;
        else
            count = middle - 1;
    }
    return low;
}

const char *location_string(Arena *arena, Location location) {
    if (!location.file)
        return "";
    return location.line ? format(arena, "%s:%u", location.file->path, location.line)
                         : location.file->path;
}

int location_compare(Location a, Location b) {
    if (!a.file || !b.file)
        return COMPARE(a.file != NULL, b.file != NULL);
    int by_path = a.file == b.file ? 0 : strcmp(a.file->path, b.file->path);
    return by_path ? by_path : COMPARE(a.line, b.line);
}
