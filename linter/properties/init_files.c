#include "properties/init_files.h"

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
