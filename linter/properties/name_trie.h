/* Finds a property's label as init does. */
#pragma once

#include "properties/context_entry.h"

typedef struct ContextNode ContextNode;

typedef struct {
    const ContextEntry *entry; /* NULL: init's default */
    const char *type;
    const char *value_type;
} ContextMatch;

ContextNode *name_trie_new(Arena *arena);

/* Gives the earlier entry with the same name and kind, which stays; or NULL. */
const ContextEntry *name_trie_add(Arena *arena, ContextNode *root, const ContextEntry *entry);
ContextMatch name_trie_find(const ContextNode *root, const char *name);
