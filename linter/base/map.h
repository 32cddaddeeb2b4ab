/* A hash table from byte strings to pointers. Keys are not copied. A zeroed map is empty. */
#pragma once

#include "base/arena.h"

typedef struct {
    const char *key;
    void *value;
    uint32_t length;
    uint32_t hash;
} MapSlot;

typedef struct {
    MapSlot *slots;
    size_t count, capacity;
} Map;

void *map_find(const Map *map, const char *key, size_t length);
void *map_get(const Map *map, const char *key);

/* The place of the key's value, NULL inside for a new key; valid until the next insertion. */
void **map_slot(Arena *arena, Map *map, const char *key, size_t length);
void map_put(Arena *arena, Map *map, const char *key, const void *value);

/* Uses the map as a set: true if the key is new. */
bool map_add(Arena *arena, Map *map, const char *key);
