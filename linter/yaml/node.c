#include "yaml/node.h"

#include "base/encoding.h"

bool node_check_keys(Run *run, const Node *map, const char *what, const char *const *keys) {
    if (map->kind != NODE_MAP)
        return FAIL_AT(run, map->where, "%s must be a map of keys and values", what);
    for (size_t i = 0; i < map->items.count; i += 2) {
        const Node *key = map->items.items[i];
        if (table_index(keys, key->text) >= 0)
            continue;
        Strings known = table_strings(run->arena, keys);
        return FAIL_AT(run, key->where, "unknown key '%s' in %s%s",
                       excerpt(run->arena, span_of(key->text)), what,
                       did_you_mean(run->arena, key->text, &known));
    }
    return true;
}

bool node_check_version(Run *run, const Node *map, bool is_required) {
    const char *version =
        is_required ? node_required_string(run, map, "version") : node_string(run, map, "version");
    if (version && !equal(version, "1"))
        return FAIL_AT(run, node_get(map, "version")->where,
                       "version %s is not known: this treble-lint reads version 1", version);
    return !run->error;
}

const Node *node_get(const Node *map, const char *key) {
    for (size_t i = 0; map && map->kind == NODE_MAP && i + 1 < map->items.count; i += 2)
        if (equal(map->items.items[i]->text, key))
            return map->items.items[i + 1];
    return NULL;
}

const char *node_as_string(Run *run, const Node *node, const char *what) {
    if (!node)
        return NULL;
    if (node->kind == NODE_SCALAR && span_trim(span_of(node->text)).length)
        return node->text;
    if (node->kind <= NODE_SCALAR)
        run_set_error(run, node->where, "'%s' has no value", what);
    else
        run_set_error(run, node->where,
                      "'%s' must be text; a value that starts with '{' or '[' needs quotes", what);
    return NULL;
}

int node_as_choice(Run *run, const Node *node, const char *what, const char *const *choices) {
    const char *text = node_as_string(run, node, what);
    int choice = text ? table_index(choices, text) : -1;
    if (text && choice < 0) {
        Strings known = table_strings(run->arena, choices);
        run_set_error(run, node->where, "'%s' must be one of %s, not '%s'", what,
                      join(run->arena, &known, ", "), excerpt(run->arena, span_of(text)));
    }
    return choice;
}

const char *node_string(Run *run, const Node *map, const char *key) {
    return node_as_string(run, node_get(map, key), key);
}

const char *node_required_string(Run *run, const Node *map, const char *key) {
    if (!node_get(map, key))
        run_set_error(run, map->where, "'%s' is required", key);
    return node_string(run, map, key);
}

int node_level(Run *run, const Node *map, const char *key) {
    const char *text = node_string(run, map, key);
    int level = 0;
    if (text && (!parse_count(text, &level) || level == 0))
        run_set_error(run, node_get(map, key)->where,
                      "'%s' must be an API level such as 30, not '%s'", key,
                      excerpt(run->arena, span_of(text)));
    return level;
}

int node_choice(Run *run, const Node *map, const char *key, const char *const *choices) {
    return node_as_choice(run, node_get(map, key), key, choices);
}

int node_flag(Run *run, const Node *map, const char *key) {
    return node_choice(run, map, key, (const char *[]){"false", "true", NULL});
}

const Pattern *node_pattern(Run *run, const Node *map, const char *key, PatternScope scope) {
    const char *source = node_string(run, map, key);
    return source ? pattern_compile(run, source, scope, node_get(map, key)->where) : NULL;
}

Nodes node_list(Run *run, const Node *map, const char *key) {
    const Node *value = node_get(map, key);
    Nodes nodes = {0};
    if (value && value->kind == NODE_SCALAR)
        PUSH(run->arena, nodes, value);
    if (value && value->kind == NODE_MAP)
        run_set_error(run, value->where, "'%s' must be a list: start each entry with '- '", key);
    return value && value->kind == NODE_LIST ? value->items : nodes;
}

Strings node_strings(Run *run, const Node *map, const char *key) {
    Strings strings = {0};
    Nodes nodes = node_list(run, map, key);
    EACH (node, nodes)
        PUSH(run->arena, strings, or_empty(node_as_string(run, *node, key)));
    return strings;
}

Nodes node_pairs(Run *run, const Node *map, const char *key) {
    const Node *value = node_get(map, key);
    if (value && value->kind != NODE_MAP && value->kind != NODE_NULL)
        run_set_error(run, value->where, "'%s' must be a map of keys and values", key);
    return value && value->kind == NODE_MAP ? value->items : (Nodes){0};
}
