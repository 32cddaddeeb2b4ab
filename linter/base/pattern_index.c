/* A trie of the patterns' plain beginnings, one column after the other. Names are full of dots that
 * nobody escapes, so a dot is a step of its own, which any character takes. */
#include "base/pattern_index.h"

enum { ANY_CHARACTER = -1, NEXT_COLUMN = -2, LONGEST_BEGINNING = 128 };

typedef struct TrieNode TrieNode;

struct TrieNode {
    int step;
    TrieNode *child, *sibling;
    RowNumbers rows;
};

struct PatternIndex {
    Arena *arena;
    size_t columns;
    TrieNode root;
    RowNumbers found;
};

PatternIndex *pattern_index_new(Arena *arena, size_t columns) {
    PatternIndex *index = NEW(arena, PatternIndex);
    *index = (PatternIndex){.arena = arena, .columns = columns};
    return index;
}

/* True also where it would take a real parser to tell. */
static bool may_have_outer_alternative(const char *source) {
    if (!strchr(source, '|'))
        return false;
    if (strchr(source, '[') || strchr(source, '#') || strstr(source, "\\Q") ||
        strstr(source, "\\c") || strstr(source, "(*") || strstr(source, "(?C"))
        return true;
    int depth = 0;
    for (const char *at = source; *at; at++) {
        if (*at == '|' && depth <= 0)
            return true;
        depth += (*at == '(') - (*at == ')');
        at += *at == '\\' && at[1];
    }
    return false;
}

/* The steps that every match starts with. */
static size_t read_beginning(const char *source, int *steps) {
    if (may_have_outer_alternative(source))
        return 0;
    size_t count = 0;
    const char *at = source + (*source == '^');
    for (; *at && count < LONGEST_BEGINNING; at++) {
        if (*at == '\\' && at[1] && strchr(".$-_@:/", at[1]))
            steps[count++] = (unsigned char)*++at;
        else if (*at == '.')
            steps[count++] = ANY_CHARACTER;
        else if (!strchr("\\^$[]|()?*+{}", *at))
            steps[count++] = (unsigned char)*at;
        else
            break;
    }
    /* What follows may make the last character optional. */
    return *at && count ? count - 1 : count;
}

static TrieNode *step_from(Arena *arena, TrieNode *node, int step) {
    for (TrieNode *child = node->child; child; child = child->sibling)
        if (child->step == step)
            return child;
    TrieNode *added = NEW(arena, TrieNode);
    *added = (TrieNode){.step = step, .sibling = node->child};
    return node->child = added;
}

void pattern_index_add(PatternIndex *index, const Pattern *const *patterns, size_t row) {
    TrieNode *node = &index->root;
    for (size_t column = 0; column < index->columns; column++) {
        int steps[LONGEST_BEGINNING];
        size_t count =
            patterns[column] ? read_beginning(pattern_source(patterns[column]), steps) : 0;
        for (size_t i = 0; i < count; i++)
            node = step_from(index->arena, node, steps[i]);
        node = step_from(index->arena, node, NEXT_COLUMN);
    }
    PUSH(index->arena, node->rows, row);
}

static void collect(PatternIndex *index, const TrieNode *node, const char *const *names,
                    size_t column, size_t position) {
    EACH (row, node->rows)
        PUSH(index->arena, index->found, *row);
    if (column == index->columns)
        return;
    int character = (unsigned char)or_empty(names[column])[position];
    for (const TrieNode *child = node->child; child; child = child->sibling) {
        if (child->step == NEXT_COLUMN)
            collect(index, child, names, column + 1, 0);
        else if (character && (child->step == character || child->step == ANY_CHARACTER))
            collect(index, child, names, column, position + 1);
    }
}

const RowNumbers *pattern_index_candidates(PatternIndex *index, const char *const *names) {
    index->found.count = 0;
    collect(index, &index->root, names, 0, 0);
    return &index->found;
}
