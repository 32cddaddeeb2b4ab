/* What `explain` and `why` give back: named fields that render as text or as JSON. */
#pragma once

#include "properties/context_entry.h"

typedef struct Record Record;
typedef LIST(Record *) Records;

typedef enum {
    FIELD_TEXT,
    FIELD_FLAG,
    FIELD_NUMBER,
    FIELD_NAMES,
    FIELD_RECORD,
    FIELD_RECORDS
} FieldKind;

typedef struct {
    FieldKind kind;
    const char *key;
    const char *title; /* in text; NULL leaves the field to JSON */
    const char *text;
    size_t number;
    Strings names;
    Records records;
} Field;

struct Record {
    Arena *arena;
    const char *headline; /* in text */
    Location where;
    LIST(Field) fields;
};

Record *record_new(Arena *arena, const char *headline, Location where);

/* A NULL text or record adds nothing. */
void record_text(Record *record, const char *key, const char *title, const char *text);
void record_flag(Record *record, const char *key, bool value);
void record_number(Record *record, const char *key, size_t value);
void record_names(Record *record, const char *key, const char *title, Strings names);
void record_child(Record *record, const char *key, const char *title, Record *child);
void record_children(Record *record, const char *key, const char *title, Records children);

Record *record_of_entry(Arena *arena, const ContextEntry *entry);
