/* keys.conf and its certificates, read as the build's insertkeys reads them. That is Python's
 * configparser: version 2 up to Android 12, and the stricter version 3 since. */
#pragma once

#include "base/run.h"
#include "labels/label_lines.h"

typedef struct {
    Span text;
    Location where;
} KeysLine;

typedef LIST(KeysLine) KeysLines;

typedef struct {
    const char *tag;
    const char *variant; /* in lower case; "all" stands for each */
    const char *path;
    Location where;
} KeyEntry;

typedef struct {
    LineFault fault;
    Location where, first; /* `first` is set for what is repeated */
} KeysFault;

typedef struct {
    LIST(KeyEntry *) entries;
    LIST(KeysFault) faults;
} Keys;

/* The lines of the files that the build joins. */
Keys keys_parse(Arena *arena, const KeysLines *lines, bool is_python_3);

/* Why the file is not exactly one certificate in PEM, or NULL. */
const char *certificate_fault(Arena *arena, const File *file);
