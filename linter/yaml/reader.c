#include "yaml/reader.h"

#include "base/encoding.h"
#include "base/limits.h"

#include <yaml.h>

typedef struct {
    Run *run;
    const File *file;
    yaml_parser_t parser;
    yaml_event_t event;
    Map anchors;
} Reader;

static Location position(const Reader *reader, size_t zero_based_line) {
    uint32_t last = file_line_count(reader->file);
    return location_at(reader->file, zero_based_line < last ? (uint32_t)zero_based_line + 1 : last);
}

static bool next_event(Reader *reader) {
    const yaml_parser_t *parser = &reader->parser;
    yaml_event_delete(&reader->event);
    if (yaml_parser_parse(&reader->parser, &reader->event))
        return true;
    size_t line = parser->problem_mark.line;
    if (parser->error == YAML_READER_ERROR)
        line = line_at(reader->file, reader->file->data + parser->problem_offset) - 1;
    Location where = position(reader, line);
    Span text = file_line(reader->file, where.line);
    const char *hint = "";
    if (strspn(text.start, " ") < text.length && text.start[strspn(text.start, " ")] == '\t')
        hint = "; YAML is indented with spaces, not tabs";
    else if (parser->context && parser->context_mark.line != line)
        hint = format(reader->run->arena, " (%s from line %zu)", parser->context,
                      parser->context_mark.line + 1);
    return FAIL_AT(reader->run, where, "not valid YAML: %s%s", or_empty(parser->problem), hint);
}

static bool is_null(const yaml_event_t *event) {
    static const char *const spellings[] = {"", "~", "null", NULL};
    return event->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
           table_index(spellings, (const char *)event->data.scalar.value) >= 0;
}

static const Node *read_node(Reader *reader, int depth);

static bool read_items(Reader *reader, Node *node, int depth) {
    Arena *arena = reader->run->arena;
    Map keys = {0};
    if (depth >= LIMIT_YAML_DEPTH)
        return FAIL_AT(reader->run, node->where, "nested deeper than the limit of %d levels",
                       LIMIT_YAML_DEPTH);
    while (next_event(reader)) {
        if (reader->event.type == YAML_SEQUENCE_END_EVENT ||
            reader->event.type == YAML_MAPPING_END_EVENT)
            return true;
        const Node *item = read_node(reader, depth + 1);
        if (!item)
            return false;
        if (node->kind == NODE_MAP && node->items.count % 2 == 0) {
            if (item->kind != NODE_SCALAR)
                return FAIL_AT(reader->run, item->where,
                               "a key must be a word; a value that starts with '{' needs quotes");
            if (!map_add(arena, &keys, item->text))
                return FAIL_AT(reader->run, item->where, "the key '%s' is given twice", item->text);
        }
        PUSH(arena, node->items, item);
        if ((node->weight += item->weight) > LIMIT_YAML_NODES)
            return FAIL_AT(reader->run, node->where,
                           "with its aliases expanded, this exceeds the limit of %d YAML nodes",
                           LIMIT_YAML_NODES);
    }
    return false;
}

static const Node *read_node(Reader *reader, int depth) {
    Arena *arena = reader->run->arena;
    const yaml_event_t *event = &reader->event;
    Location where = position(reader, event->start_mark.line);
    if (event->type == YAML_ALIAS_EVENT) {
        const char *name = (const char *)event->data.alias.anchor;
        const Node *anchored = map_get(&reader->anchors, name);
        if (!anchored)
            run_set_error(reader->run, where,
                          "unknown alias '*%s'; a value that starts with '*' needs quotes", name);
        return anchored;
    }
    Node *node = NEW(arena, Node);
    *node = (Node){.where = where, .weight = 1};
    const yaml_char_t *anchor = NULL;
    if (event->type == YAML_SCALAR_EVENT) {
        anchor = event->data.scalar.anchor;
        node->kind = is_null(event) ? NODE_NULL : NODE_SCALAR;
        node->text = utf8_repair(
            arena, (Span){(const char *)event->data.scalar.value, event->data.scalar.length});
    } else {
        node->kind = event->type == YAML_MAPPING_START_EVENT ? NODE_MAP : NODE_LIST;
        anchor = node->kind == NODE_MAP ? event->data.mapping_start.anchor
                                        : event->data.sequence_start.anchor;
    }
    const char *anchor_name = anchor ? arena_strdup(arena, (const char *)anchor) : NULL;
    if (node->kind >= NODE_LIST && !read_items(reader, node, depth))
        return NULL;
    if (anchor_name)
        map_put(arena, &reader->anchors, anchor_name, node);
    return node;
}

static const Node *read_document(Reader *reader) {
    const Node *root = NULL;
    while (next_event(reader) && reader->event.type != YAML_STREAM_END_EVENT) {
        if (reader->event.type != YAML_DOCUMENT_START_EVENT)
            continue;
        const Node *document = next_event(reader) ? read_node(reader, 0) : NULL;
        if (!document)
            return NULL;
        if (root && document->kind != NODE_NULL)
            run_set_error(reader->run, document->where,
                          "a second YAML document starts here; only one is read");
        if (reader->run->error)
            return NULL;
        root = root ? root : document;
    }
    if (!root)
        root = arena_copy(reader->run->arena, &(Node){.where = location_at(reader->file, 1)},
                          sizeof(Node));
    return reader->run->error ? NULL : root;
}

const Node *yaml_read(Run *run, const File *file) {
    if (file->size > LIMIT_YAML_BYTES) {
        run_set_error(run, location_at(file, 0), "larger than the limit of %zu MiB for YAML",
                      LIMIT_YAML_BYTES / MEBIBYTE);
        return NULL;
    }
    Reader reader = {.run = run, .file = encoding_decode(run->arena, file)};
    if (!yaml_parser_initialize(&reader.parser))
        out_of_memory();
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)reader.file->data,
                                 reader.file->size);
    const Node *root = read_document(&reader);
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    return root;
}
