/* A fix that has been tried, as reports show it. */
#pragma once

#include "base/file.h"

typedef enum { FIX_SAFE, FIX_UNSAFE } FixSafety;

/* `text` replaces whole lines, with their endings. To insert, `end_line` is `line` - 1. */
typedef struct {
    const File *file; /* as it is before the edit; empty if it is new */
    uint32_t line, end_line;
    const char *text;
} LineEdit;

typedef LIST(LineEdit) LineEdits;

typedef struct {
    const char *summary;
    FixSafety safety;
    LineEdits edits; /* by file, then by line */
} Offer;
