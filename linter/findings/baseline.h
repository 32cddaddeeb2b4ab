/* The findings that a tree has accepted for now, keyed on what they are about, never on lines. */
#pragma once

#include "base/run.h"

#include <stdio.h>

typedef enum {
    KEY_RULE,
    KEY_DOMAIN,
    KEY_TYPE,
    KEY_PROPERTY,
    KEY_CLASS,
    KEY_FILE,
    KEY_ATTRIBUTE,
    KEY_ENTRY,
    KEY_CAUSE,
    KEY_COUNT
} KeyField;

typedef struct {
    const char *fields[KEY_COUNT]; /* NULL where one does not apply */
    Strings permissions;           /* none: any */
    Location where;
} BaselineEntry;

typedef LIST(BaselineEntry) Baseline;

bool baseline_read(Run *run, const File *file, Baseline *baseline);

/* Sorts the entries, and merges those with one key. */
void baseline_write(Arena *arena, Baseline *baseline, FILE *stream);

const char *baseline_key(Arena *arena, const BaselineEntry *entry);
