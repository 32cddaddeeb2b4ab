/* Walks the lines of a contexts file, past comments, following m4's `#line` marks. */
#pragma once

#include "base/file.h"
#include "base/map.h"

typedef struct {
    Arena *arena;
    const File *file;
    const Map *sources; /* optional: the files that the marks name */
    Span rest;
    uint32_t line;
    const char *origin_path;
    uint32_t origin_line;
} MarkedLines;

MarkedLines marked_lines(Arena *arena, const File *file, const Map *sources);

/* The next line that is neither blank nor a comment, untrimmed. */
bool marked_lines_next(MarkedLines *lines, Span *line, Location *where);
