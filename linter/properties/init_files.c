#include "properties/init_files.h"

#include "base/map.h"

void init_files_add_props(Arena *arena, InitFiles *init, const File *file) {
    PUSH(arena, init->prop_files, file);
    init->has_vendor_props |= is_vendor_side(file->partition);
    PropLines lines = prop_file_read(arena, file, NULL);
    EACH (line, lines)
        if (!line->is_import)
            PUSH(arena, init->props, *line);
}

void init_files_add_script(Arena *arena, InitFiles *init, const File *file) {
    if (is_vendor_side(file->partition))
        PUSH(arena, init->scripts, rc_file_read(arena, file));
}

void init_files_note_unfollowed(Arena *arena, InitFiles *init, const File *importer,
                                const char *path) {
    if (is_vendor_side(importer->partition))
        PUSH(arena, init->unfollowed_imports, path);
}

static const char *key_in_partition(Arena *arena, const PropLine *line) {
    return format(arena, "%d %s", line->where.file->partition, line->name);
}

void init_files_resolve_optional(Arena *arena, InitFiles *init) {
    Map plain = {0};
    EACH (line, init->props)
        map_add(arena, &plain, key_in_partition(arena, line));
    PropLines resolved = {0};
    EACH (written, init->props) {
        PropLine line = *written;
        bool is_optional = ends_with(line.name, "?");
        if (is_optional)
            line.name = span_copy(arena, span_trim((Span){line.name, strlen(line.name) - 1}));
        else
            PUSH(arena, init->assigned, line);
        if (!is_optional || !map_get(&plain, key_in_partition(arena, &line)))
            PUSH(arena, resolved, line);
    }
    init->props = resolved;
}
