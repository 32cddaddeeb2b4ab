#include "base/map.h"

#include <string.h>

static uint32_t hash_bytes(const char *key, size_t length) {
    const uint64_t multiplier = 0x9e3779b97f4a7c15U;
    uint64_t hash = length;
    for (; length >= sizeof(uint64_t); length -= sizeof(uint64_t), key += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, key, sizeof word);
        hash = (hash ^ word) * multiplier;
        hash ^= hash >> 32;
    }
    uint64_t tail = 0;
    for (size_t i = 0; i < length; i++)
        tail = tail << 8 | (unsigned char)key[i];
    hash = (hash ^ tail) * multiplier;
    return (uint32_t)(((hash ^ hash >> 32) * multiplier) >> 32);
}

static MapSlot *probe(const Map *map, const char *key, size_t length, uint32_t hash) {
    for (size_t i = hash;; i++) {
        MapSlot *slot = &map->slots[i & (map->capacity - 1)];
        if (!slot->key ||
            (slot->hash == hash && slot->length == length && memcmp(slot->key, key, length) == 0))
            return slot;
    }
}

static void grow(Arena *arena, Map *map) {
    Map grown = {.count = map->count, .capacity = map->capacity ? map->capacity * 4 : 4};
    grown.slots = NEW_ARRAY(arena, MapSlot, grown.capacity);
    for (size_t i = 0; i < map->capacity; i++) {
        const MapSlot *slot = &map->slots[i];
        if (slot->key)
            *probe(&grown, slot->key, slot->length, slot->hash) = *slot;
    }
    *map = grown;
}

void *map_find(const Map *map, const char *key, size_t length) {
    return map->count ? probe(map, key, length, hash_bytes(key, length))->value : NULL;
}

void *map_get(const Map *map, const char *key) {
    return map_find(map, key, strlen(key));
}

void **map_slot(Arena *arena, Map *map, const char *key, size_t length) {
    if (map->count * 4 >= map->capacity * 3)
        grow(arena, map);
    uint32_t hash = hash_bytes(key, length);
    MapSlot *slot = probe(map, key, length, hash);
    if (!slot->key) {
        *slot = (MapSlot){key, NULL, (uint32_t)length, hash};
        map->count++;
    }
    return &slot->value;
}

void map_put(Arena *arena, Map *map, const char *key, const void *value) {
    *map_slot(arena, map, key, strlen(key)) = (void *)value;
}

bool map_add(Arena *arena, Map *map, const char *key) {
    void **value = map_slot(arena, map, key, strlen(key));
    bool is_new = !*value;
    *value = (void *)key;
    return is_new;
}
