#include "base/arena.h"

#include "base/limits.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* One block for each allocation lets the sanitizer see overruns. */
#ifdef UNDER_ADDRESS_SANITIZER
enum { SHARES_BLOCKS = 0 };
#else
enum { SHARES_BLOCKS = 1 };
#endif

enum { HUGE_PAGE = 2 << 20 };

struct ArenaBlock {
    ArenaBlock *older;
    size_t mapped; /* 0 if it is from malloc */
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

/* Page faults take a third of a run in a virtual machine, and huge pages avoid most of them. */
static ArenaBlock *map_huge_pages(size_t size) {
    size = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    char *wide =
        mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (wide == MAP_FAILED)
        return NULL;
    size_t before = -(uintptr_t)wide % HUGE_PAGE;
    if (before)
        munmap(wide, before);
    munmap(wide + before + size, HUGE_PAGE - before);
    ArenaBlock *block = (ArenaBlock *)(wide + before);
    madvise(block, size, MADV_HUGEPAGE);
    block->mapped = size;
    return block;
}

static char *add_block(Arena *arena, size_t size) {
    if (size > LIMIT_RUN_MEMORY - arena->total)
        out_of_memory();
    size_t whole = sizeof(ArenaBlock) + size;
    ArenaBlock *block =
        SHARES_BLOCKS && whole >= HUGE_PAGE ? map_huge_pages(whole) : calloc(1, whole);
    if (!block)
        out_of_memory();
    block->older = arena->blocks;
    arena->blocks = block;
    arena->total += size;
    return block->data;
}

/* calloc touches each page that it gives, so a small arena grows by doubling. */
static size_t next_shared_size(const Arena *arena) {
    enum { SMALLEST = 32 << 10 };
    if (arena->is_large || arena->total > MEBIBYTE)
        return 8 * MEBIBYTE - sizeof(ArenaBlock);
    return arena->total > SMALLEST ? arena->total : SMALLEST;
}

void *arena_alloc(Arena *arena, size_t size) {
    if (size == 0)
        size = 1;
    size_t shared = next_shared_size(arena);
    if (!SHARES_BLOCKS || (size > arena->room && size > shared / 8))
        return add_block(arena, size);
    size = (size + alignof(uint64_t) - 1) & ~(alignof(uint64_t) - 1);
    if (size > arena->room) {
        arena->next = add_block(arena, shared);
        arena->room = shared;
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
        if (arena->blocks->mapped)
            munmap(arena->blocks, arena->blocks->mapped);
        else
            free(arena->blocks);
        arena->blocks = older;
    }
    *arena = (Arena){0};
}

void arena_recycle(Arena *scratch) {
    if (scratch->total > MEBIBYTE)
        arena_free(scratch);
}
