#include "base/wire.h"

void wire_bytes(Wire *wire, void *value, size_t size) {
    if (wire->out) {
        text_append(wire->out, value, size);
        return;
    }
    memcpy(value, wire->in.start, size);
    wire->in = (Span){wire->in.start + size, wire->in.length - size};
}

/* A NUL follows it, so that what is read can stay where it is. */
void wire_span(Wire *wire, Span *span) {
    WIRE(wire, span->length);
    if (wire->out) {
        text_append(wire->out, span->length ? span->start : "", span->length);
        text_append(wire->out, "", 1);
        return;
    }
    span->start = wire->in.start;
    wire->in = (Span){wire->in.start + span->length + 1, wire->in.length - span->length - 1};
}

void wire_string(Wire *wire, const char **string) {
    bool is_there = wire->out && *string;
    Span span = span_of(is_there ? *string : "");
    WIRE(wire, is_there);
    if (is_there)
        wire_span(wire, &span);
    *string = is_there ? span.start : NULL;
}

void wire_strings(Wire *wire, Strings *strings) {
    WIRE_LIST(wire, *strings);
    EACH (string, *strings)
        wire_string(wire, string);
}

static const File *wire_new_file(Wire *wire, const File *file) {
    File copy = file ? *file : (File){0};
    Span content = file_span(&copy);
    wire_string(wire, &copy.path);
    wire_span(wire, &content);
    WIRE(wire, copy.partition);
    if (file)
        return file;
    File *read = file_new(wire->arena, copy.path, content.start, content.length);
    read->partition = copy.partition;
    return read;
}

/* Files are numbered from 1, as they first come. */
void wire_location(Wire *wire, Location *where) {
    size_t number = 0;
    if (wire->out && where->file) {
        const char *address = arena_copy(wire->arena, &where->file, sizeof where->file);
        void **known = map_slot(wire->arena, &wire->file_numbers, address, sizeof where->file);
        if (!*known)
            *known = arena_copy(wire->arena, &(size_t){wire->files.count + 1}, sizeof number);
        number = *(size_t *)*known;
    }
    WIRE(wire, number);
    if (number > wire->files.count)
        PUSH(wire->arena, wire->files, wire_new_file(wire, wire->out ? where->file : NULL));
    where->file = number && wire->files.items ? wire->files.items[number - 1] : NULL;
    wire_string(wire, &where->origin_path);
    WIRE(wire, where->line);
    WIRE(wire, where->origin_line);
}

void *wire_items(Wire *wire, void *items, size_t *count, size_t item_size) {
    wire_bytes(wire, count, sizeof *count);
    return wire->out || !*count ? items : arena_array(wire->arena, *count, item_size);
}

void *wire_object(Wire *wire, const void *object, size_t size) {
    size_t count = wire->out && object;
    return wire_items(wire, wire->out ? (void *)object : NULL, &count, size);
}
