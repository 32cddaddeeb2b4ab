/* Fixed-size sets of dense integers. Sets that meet in one call have the same size. */
#pragma once

#include "base/arena.h"

#define NO_BIT UINT32_MAX

typedef struct {
    uint32_t size;
    uint32_t word_count;
    uint64_t words[];
} Bitset;

Bitset *bitset_new(Arena *arena, uint32_t size);
Bitset *bitset_malloc(uint32_t size); /* the caller frees it */
Bitset *bitset_copy(Arena *arena, const Bitset *set);
void bitset_clear(Bitset *set);
void bitset_assign(Bitset *set, const Bitset *other);
void bitset_or(Bitset *set, const Bitset *other);
void bitset_and(Bitset *set, const Bitset *other);
void bitset_xor(Bitset *set, const Bitset *other);
void bitset_subtract(Bitset *set, const Bitset *other);
void bitset_invert(Bitset *set);
void bitset_add_range(Bitset *set, uint32_t low, uint32_t high);
bool bitset_intersects(const Bitset *a, const Bitset *b);
uint32_t bitset_count(const Bitset *set);

/* The first member at or after `from`, or NO_BIT. */
uint32_t bitset_next(const Bitset *set, uint32_t from);

static inline bool bitset_has(const Bitset *set, uint32_t bit) {
    return bit < set->size && (set->words[bit / 64] >> (bit % 64) & 1);
}

static inline void bitset_add(Bitset *set, uint32_t bit) {
    set->words[bit / 64] |= (uint64_t)1 << (bit % 64);
}

static inline void bitset_remove(Bitset *set, uint32_t bit) {
    set->words[bit / 64] &= ~((uint64_t)1 << (bit % 64));
}

static inline bool bitset_is_empty(const Bitset *set) {
    return bitset_next(set, 0) == NO_BIT;
}

#define EACH_BIT(bit, set)                                                                         \
    for (uint32_t bit = bitset_next(set, 0); (bit) != NO_BIT; (bit) = bitset_next(set, (bit) + 1))
