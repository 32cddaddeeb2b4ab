/* Values as bytes, for another process of this same program. One function both writes and reads a
 * value, so that the two ways cannot drift apart. The bytes are trusted. */
#pragma once

#include "base/file.h"
#include "base/map.h"

typedef struct {
    Arena *arena;
    Text *out; /* NULL when reading */
    Span in;
    Files files;
    Map file_numbers;
} Wire;

static inline Wire wire_to(Text *out) {
    return (Wire){.arena = out->arena, .out = out};
}

static inline Wire wire_from(Arena *arena, Span in) {
    return (Wire){.arena = arena, .in = in};
}

void wire_bytes(Wire *wire, void *value, size_t size);
void wire_span(Wire *wire, Span *span);
void wire_string(Wire *wire, const char **string); /* NULL stays NULL */
void wire_strings(Wire *wire, Strings *strings);

/* The file's content goes with the first location in it. */
void wire_location(Wire *wire, Location *where);

/* Carries `count`. Gives the items when writing, and room for them when reading. */
void *wire_items(Wire *wire, void *items, size_t *count, size_t item_size);

/* Carries whether there is an object. Gives it when writing, and room for it when reading. */
void *wire_object(Wire *wire, const void *object, size_t size);

/* For a value with no pointer in it. */
#define WIRE(wire, value) wire_bytes(wire, &(value), sizeof(value))

/* Then carry each item. */
#define WIRE_LIST(wire, list)                                                                      \
    ((list).items = wire_items(wire, (void *)(list).items, &(list).count, sizeof(ITEM_TYPE(list))))
