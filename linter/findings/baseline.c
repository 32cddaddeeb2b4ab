#include "findings/baseline.h"

#include "yaml/reader.h"

#include <yaml.h>

static const char *const ENTRY_KEYS[] = {"rule",  "domain",      "type",      "property",
                                         "class", "file",        "attribute", "entry",
                                         "cause", "permissions", NULL};

bool baseline_read(Run *run, const File *file, Baseline *baseline) {
    const Node *root = yaml_read(run, file);
    if (!root)
        return false;
    if (root->kind == NODE_NULL)
        return FAIL_AT(run, location_at(file, 0),
                       "the baseline is empty; make one with --write-baseline");
    if (!node_check_version(run, root, root->kind == NODE_MAP) ||
        !node_check_keys(run, root, "a baseline", (const char *[]){"version", "findings", NULL}))
        return false;
    Nodes entries = node_list(run, root, "findings");
    EACH (map, entries) {
        if (!node_check_keys(run, *map, "a baseline entry", ENTRY_KEYS) ||
            !node_required_string(run, *map, "rule"))
            return false;
        BaselineEntry entry = {.permissions = node_strings(run, *map, "permissions"),
                               .where = (*map)->where};
        for (int field = 0; field < KEY_COUNT; field++)
            entry.fields[field] = node_string(run, *map, ENTRY_KEYS[field]);
        PUSH(run->arena, *baseline, entry);
    }
    return !run->error;
}

const char *baseline_key(Arena *arena, const BaselineEntry *entry) {
    const char *fields[KEY_COUNT];
    for (int field = 0; field < KEY_COUNT; field++)
        fields[field] = or_empty(entry->fields[field]);
    /* Stored fingerprints come from keys that end with the file. */
    size_t count = KEY_COUNT;
    while (count > KEY_FILE + 1 && !entry->fields[count - 1])
        count--;
    return join(arena, &(Strings){.items = fields, .count = count}, "\n");
}

static int compare_entries(const void *first, const void *second) {
    const BaselineEntry *a = first;
    const BaselineEntry *b = second;
    int order = 0;
    for (int field = 0; !order && field < KEY_COUNT; field++)
        order = strcmp(or_empty(a->fields[field]), or_empty(b->fields[field]));
    return order;
}

static void emit(yaml_emitter_t *emitter, yaml_event_t *event, int is_initialized) {
    if (!is_initialized || !yaml_emitter_emit(emitter, event))
        out_of_memory();
}

static void emit_text(yaml_emitter_t *emitter, const char *text, bool is_name) {
    /* Quoted, a name cannot be taken for a number, a boolean or null. */
    static const char *const reserved[] = {"null", "true", "false", "yes", "no",
                                           "on",   "off",  "y",     "n",   NULL};
    bool is_word = is_letter(text[0]);
    for (const char *const *word = reserved; *word; word++)
        is_word &= strcasecmp(*word, text) != 0;
    yaml_event_t event;
    emit(emitter, &event,
         yaml_scalar_event_initialize(&event, NULL, NULL, (const yaml_char_t *)text, -1, 1, 1,
                                      is_name && !is_word ? YAML_DOUBLE_QUOTED_SCALAR_STYLE
                                                          : YAML_ANY_SCALAR_STYLE));
}

static void emit_entry(yaml_emitter_t *emitter, const BaselineEntry *entry) {
    yaml_event_t event;
    emit(emitter, &event,
         yaml_mapping_start_event_initialize(&event, NULL, NULL, 1, YAML_FLOW_MAPPING_STYLE));
    for (int field = 0; field < KEY_COUNT; field++) {
        if (entry->fields[field]) {
            emit_text(emitter, ENTRY_KEYS[field], false);
            emit_text(emitter, entry->fields[field], true);
        }
    }
    if (entry->permissions.count) {
        emit_text(emitter, "permissions", false);
        emit(emitter, &event,
             yaml_sequence_start_event_initialize(&event, NULL, NULL, 1, YAML_FLOW_SEQUENCE_STYLE));
        EACH (permission, entry->permissions)
            emit_text(emitter, *permission, true);
        emit(emitter, &event, yaml_sequence_end_event_initialize(&event));
    }
    emit(emitter, &event, yaml_mapping_end_event_initialize(&event));
}

static void emit_entries(Arena *arena, yaml_emitter_t *emitter, const Baseline *baseline) {
    for (size_t i = 0; i < baseline->count;) {
        BaselineEntry merged = baseline->items[i];
        merged.permissions = (Strings){0};
        for (; i < baseline->count && compare_entries(&merged, &baseline->items[i]) == 0; i++)
            EACH (permission, baseline->items[i].permissions)
                if (!strings_contain(&merged.permissions, *permission))
                    PUSH(arena, merged.permissions, *permission);
        strings_sort(&merged.permissions);
        emit_entry(emitter, &merged);
    }
}

void baseline_write(Arena *arena, Baseline *baseline, FILE *stream) {
    SORT(*baseline, compare_entries);
    fputs(
        "# Findings that treble-lint accepts for now. Delete each line when its fault is fixed.\n",
        stream);
    yaml_emitter_t emitter;
    yaml_event_t event;
    if (!yaml_emitter_initialize(&emitter))
        out_of_memory();
    yaml_emitter_set_output_file(&emitter, stream);
    yaml_emitter_set_width(&emitter, -1);
    emit(&emitter, &event, yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING));
    emit(&emitter, &event, yaml_document_start_event_initialize(&event, NULL, NULL, NULL, 1));
    emit(&emitter, &event,
         yaml_mapping_start_event_initialize(&event, NULL, NULL, 1, YAML_BLOCK_MAPPING_STYLE));
    emit_text(&emitter, "version", false);
    emit_text(&emitter, "1", false);
    emit_text(&emitter, "findings", false);
    emit(&emitter, &event,
         yaml_sequence_start_event_initialize(&event, NULL, NULL, 1, YAML_BLOCK_SEQUENCE_STYLE));
    emit_entries(arena, &emitter, baseline);
    emit(&emitter, &event, yaml_sequence_end_event_initialize(&event));
    emit(&emitter, &event, yaml_mapping_end_event_initialize(&event));
    emit(&emitter, &event, yaml_document_end_event_initialize(&event, 1));
    emit(&emitter, &event, yaml_stream_end_event_initialize(&event));
    yaml_emitter_delete(&emitter);
}
