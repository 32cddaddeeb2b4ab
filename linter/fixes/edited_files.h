/* Files as fixes have left them, in memory. Each line knows where it came from, so no diff has to
 * be searched for. */
#pragma once

#include "files/tree.h"
#include "findings/offer.h"

typedef struct {
    Span text;         /* with its ending */
    uint32_t original; /* its number before all fixes; 0 if a fix wrote it */
} EditedLine;

typedef struct {
    const char *real_path;
    const File *before, *after;
    bool is_new;
    LIST(EditedLine) lines;
} EditedFile;

typedef LIST(EditedFile) EditedFiles;

/* `earlier` with the edits made, sorted by path. It is a copy, which lives in `arena` alone. */
EditedFiles edited_files_with(Tree *unchanged, Arena *arena, const EditedFiles *earlier,
                              const LineEdits *edits);

/* A line of the file with its ending. */
Span whole_line(const File *file, uint32_t line);
