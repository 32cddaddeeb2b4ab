/* m4's `#line` marks, which say which source line a line of its output came from. */
#pragma once

#include "base/file.h"
#include "base/map.h"

typedef struct {
    uint32_t line; /* of the line after the mark */
    Span path;     /* with a NULL start if the file stays the same */
} LineMark;

/* False if the comment is no mark. */
bool line_mark_parse(Span comment, LineMark *mark);

/* Walks the lines of a contexts file, past comments, following its marks. */
typedef struct {
    Arena *arena;
    const File *file;
    const Map *sources; /* optional: the files that the marks name */
    bool keeps_blank_lines;
    Span rest;
    uint32_t line;
    const char *origin_path;
    uint32_t origin_line;
} MarkedLines;

MarkedLines marked_lines(Arena *arena, const File *file, const Map *sources);

/* The next line that is neither blank nor a comment, untrimmed. */
bool marked_lines_next(MarkedLines *lines, Span *line, Location *where);
