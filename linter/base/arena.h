/* Memory for one run: allocated zeroed, freed all at once. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct ArenaBlock ArenaBlock;
typedef struct ArenaCleanup ArenaCleanup;

typedef struct {
    ArenaBlock *blocks;
    ArenaCleanup *cleanups;
    char *next;
    size_t room;
    size_t total;
    bool is_large; /* it is sure to grow, so it starts with huge pages */
} Arena;

/* These never return NULL: running out of memory ends the process with exit code 2. */
void *arena_alloc(Arena *arena, size_t size) __attribute__((returns_nonnull));
void *arena_array(Arena *arena, size_t count, size_t size) __attribute__((returns_nonnull));
void *arena_copy(Arena *arena, const void *data, size_t size) __attribute__((returns_nonnull));
char *arena_strndup(Arena *arena, const char *text, size_t length) __attribute__((returns_nonnull));
char *arena_strdup(Arena *arena, const char *text) __attribute__((returns_nonnull));
_Noreturn void out_of_memory(void);

/* Ties a library's object to the arena's life. */
void arena_on_free(Arena *arena, void (*release)(void *), void *object);
void arena_free(Arena *arena);

/* For an arena of short-lived things, none of which is still in use: frees it if it has grown. */
void arena_recycle(Arena *scratch);

#define NEW(arena, Type) ((Type *)arena_alloc(arena, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count) ((Type *)arena_array(arena, count, sizeof(Type)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#if defined(__SANITIZE_ADDRESS__)
#define UNDER_ADDRESS_SANITIZER 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define UNDER_ADDRESS_SANITIZER 1
#endif
#endif
