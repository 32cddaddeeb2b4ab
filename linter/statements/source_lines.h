/* m4 gives everything inside `userdebug_or_eng(...)` the line on which that call opens. This finds
 * the line inside the call that a statement came from. */
#pragma once

#include "base/file.h"

typedef struct {
    Span text;
    uint32_t line;
} SourceChunk;

/* Remembers the latest call, as its statements come in a row. */
typedef struct {
    Arena *arena;
    Location call;
    LIST(SourceChunk) chunks;
} SourceLines;

typedef struct {
    const char *keyword;
    const Strings *types;
    const Strings *details; /* classes and permissions */
} StatementWords;

/* Whether `call` opens a macro call that holds several statements or lines. */
bool source_lines_open(SourceLines *lines, Location call);
Location source_lines_best(const SourceLines *lines, const StatementWords *words);
