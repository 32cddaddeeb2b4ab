#include "base/bitset.h"

#include <stdlib.h>
#include <string.h>

static size_t bytes_for(uint32_t size) {
    return sizeof(Bitset) + (size + 63) / 64 * sizeof(uint64_t);
}

static Bitset *with_size(Bitset *set, uint32_t size) {
    if (!set)
        out_of_memory();
    set->size = size;
    set->word_count = (size + 63) / 64;
    return set;
}

Bitset *bitset_new(Arena *arena, uint32_t size) {
    return with_size(arena_alloc(arena, bytes_for(size)), size);
}

Bitset *bitset_malloc(uint32_t size) {
    return with_size(calloc(1, bytes_for(size)), size);
}

Bitset *bitset_copy(Arena *arena, const Bitset *set) {
    return arena_copy(arena, set, bytes_for(set->size));
}

void bitset_clear(Bitset *set) {
    memset(set->words, 0, set->word_count * sizeof(uint64_t));
}

void bitset_assign(Bitset *set, const Bitset *other) {
    memcpy(set->words, other->words, set->word_count * sizeof(uint64_t));
}

void bitset_or(Bitset *set, const Bitset *other) {
    for (uint32_t i = 0; i < set->word_count; i++)
        set->words[i] |= other->words[i];
}

void bitset_and(Bitset *set, const Bitset *other) {
    for (uint32_t i = 0; i < set->word_count; i++)
        set->words[i] &= other->words[i];
}

void bitset_xor(Bitset *set, const Bitset *other) {
    for (uint32_t i = 0; i < set->word_count; i++)
        set->words[i] ^= other->words[i];
}

void bitset_subtract(Bitset *set, const Bitset *other) {
    for (uint32_t i = 0; i < set->word_count; i++)
        set->words[i] &= ~other->words[i];
}

void bitset_invert(Bitset *set) {
    for (uint32_t i = 0; i < set->word_count; i++)
        set->words[i] = ~set->words[i];
    if (set->size % 64)
        set->words[set->word_count - 1] &= ((uint64_t)1 << (set->size % 64)) - 1;
}

void bitset_add_range(Bitset *set, uint32_t low, uint32_t high) {
    for (uint32_t bit = low; bit <= high && bit < set->size;) {
        if (bit % 64 == 0 && high - bit >= 63 && set->size - bit >= 64) {
            set->words[bit / 64] = UINT64_MAX;
            bit += 64;
        } else {
            bitset_add(set, bit++);
        }
    }
}

bool bitset_intersects(const Bitset *a, const Bitset *b) {
    for (uint32_t i = 0; i < a->word_count; i++)
        if (a->words[i] & b->words[i])
            return true;
    return false;
}

uint32_t bitset_count(const Bitset *set) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < set->word_count; i++)
        if (set->words[i])
            count += (uint32_t)__builtin_popcountll(set->words[i]);
    return count;
}

uint32_t bitset_next(const Bitset *set, uint32_t from) {
    if (from >= set->size)
        return NO_BIT;
    uint32_t index = from / 64;
    uint64_t word = set->words[index] & (UINT64_MAX << (from % 64));
    while (!word) {
        if (++index == set->word_count)
            return NO_BIT;
        word = set->words[index];
    }
    return index * 64 + (uint32_t)__builtin_ctzll(word);
}
