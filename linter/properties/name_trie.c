/* init's trie has one node for each dotted piece. A prefix that ends in a dot is a node's own
 * entry; other prefixes, and exact names, hang on the node of their last whole piece. */
#include "properties/name_trie.h"

#include "base/map.h"

struct ContextNode {
    const ContextEntry *entry;
    Map children, exact, prefixes;
    size_t longest_prefix;
};

static ContextNode *child_of(Arena *arena, ContextNode *node, Span piece) {
    void **child = map_slot(arena, &node->children, piece.start, piece.length);
    if (!*child)
        *child = NEW(arena, ContextNode);
    return *child;
}

ContextNode *name_trie_new(Arena *arena) {
    return NEW(arena, ContextNode);
}

const ContextEntry *name_trie_add(Arena *arena, ContextNode *root, const ContextEntry *entry) {
    ContextNode *node = root;
    bool ends_with_dot = ends_with(entry->name, ".");
    Span last = {entry->name, strlen(entry->name) - ends_with_dot};
    for (const char *dot = NULL; (dot = memchr(last.start, '.', last.length));) {
        size_t length = (size_t)(dot - last.start);
        node = child_of(arena, node, (Span){last.start, length});
        last = (Span){dot + 1, last.length - length - 1};
    }
    const ContextEntry *earlier = NULL;
    if (!entry->is_exact && ends_with_dot) {
        node = child_of(arena, node, last);
        earlier = node->entry;
        node->entry = earlier ? earlier : entry;
    } else {
        void **slot = map_slot(arena, entry->is_exact ? &node->exact : &node->prefixes, last.start,
                               last.length);
        earlier = *slot;
        *slot = (void *)(earlier ? earlier : entry);
        if (!entry->is_exact && last.length > node->longest_prefix)
            node->longest_prefix = last.length;
    }
    return earlier;
}

static const ContextEntry *longest_prefix(const ContextNode *node, const char *rest) {
    for (size_t length = strnlen(rest, node->longest_prefix); length > 0; length--) {
        const ContextEntry *entry = map_find(&node->prefixes, rest, length);
        if (entry)
            return entry;
    }
    return NULL;
}

/* An entry without a value type keeps the one gathered so far. */
static void apply(ContextMatch *match, const ContextEntry *entry) {
    if (!entry)
        return;
    match->entry = entry;
    match->type = entry->type;
    if (entry->value_type)
        match->value_type = entry->value_type;
}

ContextMatch name_trie_find(const ContextNode *root, const char *name) {
    ContextMatch match = {NULL, "default_prop", "string"};
    for (const ContextNode *node = root; node;) {
        apply(&match, node->entry);
        apply(&match, longest_prefix(node, name));
        const char *dot = strchr(name, '.');
        if (!dot) {
            apply(&match, map_get(&node->exact, name));
            break;
        }
        node = map_find(&node->children, name, (size_t)(dot - name));
        name = dot + 1;
    }
    return match;
}
