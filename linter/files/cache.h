/* What m4 and checkpolicy made of some content before. It only ever saves time: an entry that is
 * missing or damaged, or a folder that cannot be written, is a miss and no error. */
#pragma once

#include "base/digest.h"

typedef struct {
    Arena *arena;
    const char *folder; /* NULL: there is no cache */
} Cache;

Cache *cache_open(Arena *arena, bool is_wanted);

/* Starts a key with our version and the program's own bytes. False if its output cannot be cached:
 * a script's bytes do not tell what it runs. */
bool cache_start_key(Cache *cache, const char *program, Hasher *key);

/* The same for an answer that depends on our own code, and on both of these programs. */
bool cache_start_own_key(Cache *cache, const char *m4, const char *checkpolicy, Hasher *key);

bool cache_get(const Cache *cache, Digest key, Span *content);
void cache_put(const Cache *cache, Digest key, Span content);
