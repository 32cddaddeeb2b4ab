#include "explain/answer.h"

Record *record_new(Arena *arena, const char *headline, Location where) {
    Record *record = NEW(arena, Record);
    *record = (Record){.arena = arena, .headline = headline, .where = where};
    return record;
}

void record_text(Record *record, const char *key, const char *title, const char *text) {
    if (text)
        PUSH(record->arena, record->fields,
             {.kind = FIELD_TEXT, .key = key, .title = title, .text = text});
}

void record_flag(Record *record, const char *key, bool value) {
    PUSH(record->arena, record->fields, {.kind = FIELD_FLAG, .key = key, .number = value});
}

void record_number(Record *record, const char *key, size_t value) {
    PUSH(record->arena, record->fields, {.kind = FIELD_NUMBER, .key = key, .number = value});
}

void record_names(Record *record, const char *key, const char *title, Strings names) {
    PUSH(record->arena, record->fields,
         {.kind = FIELD_NAMES, .key = key, .title = title, .names = names});
}

void record_child(Record *record, const char *key, const char *title, Record *child) {
    if (!child)
        return;
    Field field = {.kind = FIELD_RECORD, .key = key, .title = title};
    PUSH(record->arena, field.records, child);
    PUSH(record->arena, record->fields, field);
}

void record_children(Record *record, const char *key, const char *title, Records children) {
    PUSH(record->arena, record->fields,
         {.kind = FIELD_RECORDS, .key = key, .title = title, .records = children});
}

Record *record_of_entry(Arena *arena, const ContextEntry *entry) {
    if (!entry)
        return NULL;
    Record *record = record_new(arena,
                                format(arena, "%s %s %s%s%s", entry->name, entry->type,
                                       entry->is_exact ? "exact" : "prefix",
                                       entry->value_type ? " " : "", or_empty(entry->value_type)),
                                entry->where);
    record_text(record, "name", NULL, entry->name);
    record_flag(record, "exact", entry->is_exact);
    record_text(record, "type", NULL, entry->type);
    record_text(record, "value_type", NULL, entry->value_type);
    return record;
}
