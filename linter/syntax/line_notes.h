/* m4 gives everything inside `userdebug_or_eng(...)` the line on which that call opens. So before
 * m4 runs, each line inside such a call gets a comment that says where the next statement starts.
 * The comments travel with the text that they follow, and vanish with a branch that is not taken.
 */
#pragma once

#include "base/file.h"

/* The file's text with the notes, or an empty span if it needs none. */
Span line_notes_add(Arena *arena, const File *file);

typedef struct {
    uint32_t file_key;
    uint32_t first_line, last_line; /* of the outermost call */
    uint32_t line;
} LineNote;

/* A note holds only within its own call, and not where a macro that it defined is used. `where` is
 * m4's position: for the comment that may hold a note, or for a statement. */
void line_note_read(Span comment, Location where, LineNote *note);
Location line_note_apply(const LineNote *note, Location where);
