#include "base/arena.h"

#include "base/limits.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* One block for each allocation lets the sanitizer see overruns. */
#ifdef UNDER_ADDRESS_SANITIZER
enum { SHARED_BLOCK_BYTES = 0 };
#else
enum { SHARED_BLOCK_BYTES = 1 << 20 };
#endif

struct ArenaBlock {
    ArenaBlock *older;
    alignas(uint64_t) char data[];
};

struct ArenaCleanup {
    ArenaCleanup *older;
    void (*release)(void *);
    void *object;
};

void out_of_memory(void) {
    fprintf(stderr, "treble-lint: error: out of memory (the limit for one run is %zu MiB)\n",
            LIMIT_RUN_MEMORY / MEBIBYTE);
    _exit(2);
}

static char *add_block(Arena *arena, size_t size) {
    if (size > LIMIT_RUN_MEMORY - arena->total)
        out_of_memory();
    ArenaBlock *block = calloc(1, sizeof(ArenaBlock) + size);
    if (!block)
        out_of_memory();
    block->older = arena->blocks;
    arena->blocks = block;
    arena->total += size;
    return block->data;
}

void *arena_alloc(Arena *arena, size_t size) {
    if (size == 0)
        size = 1;
    if (size > SHARED_BLOCK_BYTES / 8)
        return add_block(arena, size);
    size = (size + alignof(uint64_t) - 1) & ~(alignof(uint64_t) - 1);
    if (size > arena->room) {
        arena->next = add_block(arena, SHARED_BLOCK_BYTES);
        arena->room = SHARED_BLOCK_BYTES;
    }
    char *memory = arena->next;
    arena->next += size;
    arena->room -= size;
    return memory;
}

void *arena_array(Arena *arena, size_t count, size_t size) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes))
        out_of_memory();
    return arena_alloc(arena, bytes);
}

void *arena_copy(Arena *arena, const void *data, size_t size) {
    void *copy = arena_alloc(arena, size);
    if (size)
        memcpy(copy, data, size);
    return copy;
}

char *arena_strndup(Arena *arena, const char *text, size_t length) {
    char *copy = arena_alloc(arena, length + 1);
    if (length)
        memcpy(copy, text, length);
    return copy;
}

char *arena_strdup(Arena *arena, const char *text) {
    return arena_strndup(arena, text, strlen(text));
}

void arena_on_free(Arena *arena, void (*release)(void *), void *object) {
    ArenaCleanup *cleanup = NEW(arena, ArenaCleanup);
    *cleanup = (ArenaCleanup){arena->cleanups, release, object};
    arena->cleanups = cleanup;
}

void arena_free(Arena *arena) {
    for (ArenaCleanup *cleanup = arena->cleanups; cleanup; cleanup = cleanup->older)
        cleanup->release(cleanup->object);
    while (arena->blocks) {
        ArenaBlock *older = arena->blocks->older;
        free(arena->blocks);
        arena->blocks = older;
    }
    *arena = (Arena){0};
}

void arena_recycle(Arena *scratch) {
    if (scratch->total > MEBIBYTE)
        arena_free(scratch);
}
