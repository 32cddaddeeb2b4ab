#include "report/places.h"

#include "base/encoding.h"
#include "base/io.h"
#include "base/path.h"

/* An origin comes from the input, so it may name only a regular file under the root. */
static const File *read_origin(Report *report, const char *origin) {
    Arena *arena = report->lasting;
    const char *path = path_real(arena, path_join(arena, report->source_root, origin));
    if (!path_below(report->source_root, path) || !is_regular_file(path))
        return NULL;
    return io_read_file(&(Run){.arena = arena}, path_relative(arena, path_real(arena, "."), path));
}

Location report_location(Report *report, Location location) {
    static const File missing;
    if (!location.origin_path)
        return location;
    const char *key = format(report->arena, "origin %s", location.origin_path);
    const File *file = map_get(&report->places, key);
    if (!file) {
        file = read_origin(report, location.origin_path);
        file = file ? file : &missing;
        map_put(report->lasting, &report->places, arena_strdup(report->lasting, key), file);
    }
    return file != &missing && location.origin_line <= file_line_count(file)
               ? location_at(file, location.origin_line)
               : location;
}

const char *report_path(Report *report, const File *file) {
    Arena *arena = report->lasting;
    const char *key = format(report->arena, "path %s", file->path);
    const char *path = map_get(&report->places, key);
    if (!path) {
        /* A file that is itself a link keeps its own name, as the repository knows it. */
        const char *folder = path_real(arena, path_folder(arena, file->path));
        path = path_relative(arena, report->source_root,
                             path_join(arena, folder, path_base(file->path)));
        map_put(arena, &report->places, arena_strdup(arena, key), path);
    }
    return path;
}

const char *report_source_line(Arena *arena, Location where) {
    Span line = where.file ? span_trim(file_line(where.file, where.line)) : span_of("");
    return line.length && !memchr(line.start, 0, line.length) ? excerpt(arena, line) : NULL;
}
