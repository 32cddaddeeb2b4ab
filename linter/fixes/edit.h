/* Changes to the bytes of files. Two fixes can change one line, if they change different bytes.
 */
#pragma once

#include "findings/offer.h"

typedef struct {
    const File *file; /* as it was read; empty if it is new */
    size_t start, end;
    const char *text;
} Edit;

typedef LIST(Edit) Edits;

/* In these, a span points into the file, and the line endings of `text` become the file's. */
void edit_replace(Arena *arena, Edits *edits, const File *file, Span old, const char *text);

/* `text` is whole lines. Line 0 is the top of the file. */
void edit_insert_after(Arena *arena, Edits *edits, const File *file, uint32_t line,
                       const char *text);
void edit_append(Arena *arena, Edits *edits, const File *file, const char *text);

/* Lines that hold nothing else go with it. A comment beside it stays. */
void edit_remove(Arena *arena, Edits *edits, const File *file, Span old);

/* Equal edits do not overlap: they are made once. */
bool edits_overlap(const Edits *first, const Edits *second);

/* The edits must not overlap, and must spell each file's path in one way. */
LineEdits edits_by_line(Arena *arena, const Edits *edits);
