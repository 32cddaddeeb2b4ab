/* Growable arrays in an arena. A zeroed list is empty. */
#pragma once

#include "base/arena.h"

#include <stdlib.h>
#include <string.h>

#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

typedef LIST(const char *) Strings;

static inline void *list_grow(Arena *arena, void *items, size_t count, size_t *capacity,
                              size_t item_size) {
    if (items && count < *capacity)
        return items;
    *capacity = count ? count * 2 : 2;
    void *grown = arena_array(arena, *capacity, item_size);
    if (items)
        memcpy(grown, items, count * item_size);
    return grown;
}

#define ITEM_TYPE(list) __typeof__(*(list).items)

/* The value is evaluated first, so it may read the list. */
#define PUSH(arena, list, ...)                                                                     \
    do {                                                                                           \
        ITEM_TYPE(list) pushed_ = __VA_ARGS__;                                                     \
        (list).items = list_grow(arena, (void *)(list).items, (list).count, &(list).capacity,      \
                                 sizeof(ITEM_TYPE(list)));                                         \
        (list).items[(list).count++] = pushed_;                                                    \
    } while (0)

/* For a copy of a list, whose items belong to the original: the next PUSH gives it its own. */
#define COPY_ON_PUSH(list) ((list).capacity = 0)

/* `item` points at each element in turn. The list must not grow meanwhile. */
#define EACH(item, list)                                                                           \
    for (ITEM_TYPE(list) *item = (list).items; item && item < (list).items + (list).count; item++)

#define SORT(list, compare)                                                                        \
    do {                                                                                           \
        if ((list).items)                                                                          \
            qsort((void *)(list).items, (list).count, sizeof(ITEM_TYPE(list)), compare);           \
    } while (0)

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))
