/* A YAML document as a tree with positions, and typed access to it. Every accessor
 * takes NULL for an absent key, and sets the run's error on a value of the wrong kind. */
#pragma once

#include "base/pattern.h"

typedef enum { NODE_NULL, NODE_SCALAR, NODE_LIST, NODE_MAP } NodeKind;

typedef struct Node Node;
typedef LIST(const Node *) Nodes;

struct Node {
    NodeKind kind;
    const char *text;
    Nodes items;   /* for a map: key, value, key, value... */
    size_t weight; /* nodes in it, with aliases expanded */
    Location where;
};

/* Requires a map whose keys are among `keys`, a NULL-terminated table. */
bool node_check_keys(Run *run, const Node *map, const char *what, const char *const *keys);
bool node_check_version(Run *run, const Node *map, bool is_required);
const Node *node_get(const Node *map, const char *key);

/* The value of `key`, or NULL, 0, false or -1 when it is absent. */
const char *node_string(Run *run, const Node *map, const char *key);
const char *node_required_string(Run *run, const Node *map, const char *key);
int node_level(Run *run, const Node *map, const char *key);
int node_choice(Run *run, const Node *map, const char *key, const char *const *choices);
int node_flag(Run *run, const Node *map, const char *key);
const Pattern *node_pattern(Run *run, const Node *map, const char *key, PatternScope scope);

/* A lone scalar counts as a list of one. */
Nodes node_list(Run *run, const Node *map, const char *key);
Strings node_strings(Run *run, const Node *map, const char *key);
Nodes node_pairs(Run *run, const Node *map, const char *key);

const char *node_as_string(Run *run, const Node *node, const char *what);
int node_as_choice(Run *run, const Node *node, const char *what, const char *const *choices);
