#include "rules/path_demands.h"

#define SHARED_KEYS "paths", "except-paths", "require", "forbid", "min-sdk", "max-sdk"
#define LABEL_KEYS SHARED_KEYS, "genfs", "except-types"
#define EXECUTABLE_KEYS SHARED_KEYS, "except-domains"

static const char *const KEYS[2][2][12] = {
    {{LABEL_KEYS, NULL}, {LABEL_KEYS, "cts-vendor-api", "min-vsr-api", "vendor-fix", NULL}},
    {{EXECUTABLE_KEYS, NULL}, {EXECUTABLE_KEYS, "cts-vendor-api", NULL}},
};

/* A regex or a relative path would select nothing, and the rule would pass for ever. */
static Strings read_prefixes(Run *run, const Node *row, const char *key) {
    Strings paths = node_strings(run, row, key);
    EACH (path, paths)
        if (**path != '/' || strpbrk(*path, "*?([\\|^$"))
            run_set_error(run, node_get(row, key)->where,
                          "'%s' takes the start of a path, such as /data/vendor/, not '%s'", key,
                          *path);
    return paths;
}

static PathDemand read_row(Run *run, const Node *row, bool is_of_executables) {
    const char *required = node_string(run, row, "require");
    const char *forbidden = node_string(run, row, "forbid");
    PathDemand demand = {
        .paths = read_prefixes(run, row, "paths"),
        .excepted_paths = read_prefixes(run, row, "except-paths"),
        .file_systems = node_strings(run, row, "genfs"),
        .excepted_types =
            node_strings(run, row, is_of_executables ? "except-domains" : "except-types"),
        .attribute = required ? required : forbidden,
        .is_forbidden = !required,
        .min_sdk = node_level(run, row, "min-sdk"),
        .max_sdk = node_level(run, row, "max-sdk"),
        .vendor_fix = node_string(run, row, "vendor-fix"),
        .where = row->where,
        .cts_vendor_api = node_level(run, row, "cts-vendor-api"),
        .min_vsr_api = node_level(run, row, "min-vsr-api"),
    };
    if (!required == !forbidden)
        run_set_error(run, row->where, "give an attribute with either 'require' or 'forbid'");
    if (!demand.paths.count && !demand.file_systems.count)
        run_set_error(run, row->where, "say where it holds, with 'paths'%s",
                      is_of_executables ? "" : " or 'genfs'");
    return demand;
}

PathDemands path_demands_read(Run *run, const Node *record, const char *key, bool is_built_in) {
    bool is_of_executables = equal(key, "executables");
    const Node *value = node_get(record, key);
    Nodes rows = value->kind == NODE_MAP ? (Nodes){.items = &value, .count = 1}
                                         : node_list(run, record, key);
    PathDemands demands = {0};
    EACH (row, rows)
        if (node_check_keys(run, *row, format(run->arena, "'%s'", key),
                            KEYS[is_of_executables][is_built_in]))
            PUSH(run->arena, demands, read_row(run, *row, is_of_executables));
    if (!rows.count)
        run_set_error(run, value->where, "'%s' is empty", key);
    return demands;
}
