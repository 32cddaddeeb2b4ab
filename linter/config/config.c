#include "config/config.h"

#include "base/android.h"
#include "base/path.h"
#include "checkout/defines.h"
#include "checkout/source_folders.h"
#include "rules/rule_reader.h"
#include "yaml/reader.h"

#include <time.h>

const char *const FAIL_ON_NAMES[] = {"note", "warning", "error", "never", NULL};

static const char *const CONFIG_KEYS[] = {"version",
                                          "sdk",
                                          "launch-api",
                                          "fail-on",
                                          "severity",
                                          "rules",
                                          "waivers",
                                          "baseline",
                                          "source-root",
                                          "device",
                                          "partitions",
                                          "from",
                                          "policy",
                                          "contexts",
                                          "prop-files",
                                          "rc-files",
                                          "sources",
                                          "defines",
                                          "soong-variables",
                                          "m4",
                                          "checkpolicy",
                                          "neverallow-rules",
                                          "all",
                                          "product",
                                          "all-products",
                                          "product-makefiles",
                                          "board-makefiles",
                                          "variant",
                                          NULL};

typedef struct {
    Run *run;
    const Node *root;
    const char *folder;
    Config *config;
} Reader;

static const char *resolve_path(Reader *reader, const Node *node, const char *what) {
    static const char *const spellings[] = {"$ANDROID_BUILD_TOP", "${ANDROID_BUILD_TOP}",
                                            "$ANDROID_PRODUCT_OUT", "${ANDROID_PRODUCT_OUT}"};
    Arena *arena = reader->run->arena;
    const char *path = node_as_string(reader->run, node, what);
    for (size_t i = 0; path && i < COUNT_OF(spellings); i++) {
        const char *rest = path_below(spellings[i], path);
        if (!rest)
            continue;
        const char *variable = spellings[i - i % 2] + 1;
        const char *value = getenv(variable);
        if (value && *value)
            return path_tidy(arena, path_join(arena, value, rest));
        map_put(arena, &reader->config->unresolved_paths, path,
                format(arena, "%s: $%s is not set; run lunch, or export it",
                       location_string(arena, node->where), variable));
        return path;
    }
    return path ? path_tidy(arena, path_join(arena, reader->folder, path)) : NULL;
}

static const char *read_path(Reader *reader, const Node *node, const char *what) {
    const char *path = resolve_path(reader, node, what);
    if (path)
        PUSH(reader->run->arena, reader->config->paths, {path, node->where});
    return path;
}

void config_locate_error(Run *run, const Config *config) {
    EACH (named, config->paths) {
        if (!starts_with(or_empty(run->error), format(run->arena, "%s: ", named->path)))
            continue;
        run->error = format(run->arena, "%s\n%s names this path", run->error,
                            location_string(run->arena, named->where));
        return;
    }
}

bool config_check_path(Run *run, const Config *config, const char *path) {
    const char *error = path ? map_get(&config->unresolved_paths, path) : NULL;
    return !error || FAIL(run, "%s", error);
}

static const char *path_of(Reader *reader, const char *key) {
    return read_path(reader, node_get(reader->root, key), key);
}

/* A bare name is looked up on PATH. */
static const char *program_of(Reader *reader, const char *key) {
    const char *name = node_string(reader->run, reader->root, key);
    if (!name || !strchr(name, '/'))
        return name;
    const char *path = path_of(reader, key);
    return strchr(path, '/') ? path : format(reader->run->arena, "./%s", path);
}

static Strings paths_of(Reader *reader, const Node *map, const char *key) {
    Strings paths = {0};
    Nodes nodes = node_list(reader->run, map, key);
    EACH (node, nodes)
        PUSH(reader->run->arena, paths, or_empty(read_path(reader, *node, key)));
    return paths;
}

typedef enum { NAMES_REQUIRED, NAMES_OPTIONAL } Naming;

/* A map from role or partition to paths; or, where the name is optional, just paths. */
static NamedPaths named_paths_of(Reader *reader, const char *key, const char *const *names,
                                 Naming naming) {
    Run *run = reader->run;
    const Node *value = node_get(reader->root, key);
    NamedPaths named = {0};
    if (value && value->kind != NODE_MAP && naming == NAMES_OPTIONAL) {
        Strings paths = paths_of(reader, reader->root, key);
        EACH (path, paths)
            PUSH(run->arena, named, {NULL, *path});
        return named;
    }
    Nodes pairs = node_pairs(run, reader->root, key);
    if (!pairs.count || !node_check_keys(run, value, format(run->arena, "'%s'", key), names))
        return named;
    for (size_t i = 0; i < pairs.count; i += 2) {
        if (!node_list(run, value, pairs.items[i]->text).count &&
            (equal(pairs.items[i]->text, "vendor") || equal(pairs.items[i]->text, "platform")))
            run_set_error(run, pairs.items[i]->where,
                          "'%s' has no value; give it a path, or delete the line",
                          pairs.items[i]->text);
        Strings paths = paths_of(reader, value, pairs.items[i]->text);
        EACH (path, paths)
            PUSH(run->arena, named, {pairs.items[i]->text, *path});
    }
    return named;
}

bool is_define(const char *text) {
    const char *at = text;
    while (is_letter(*at) || *at == '_' || (at > text && is_digit(*at)))
        at++;
    return at > text && *at == '=';
}

static void read_defines(Reader *reader, CheckoutRequest *request) {
    Arena *arena = reader->run->arena;
    Nodes pairs = node_pairs(reader->run, reader->root, "defines");
    for (size_t i = 0; i + 1 < pairs.count; i += 2) {
        const Node *name = pairs.items[i];
        const char *define = format(arena, "%s=%s", name->text, or_empty(pairs.items[i + 1]->text));
        if (!is_define(define) || pairs.items[i + 1]->kind > NODE_SCALAR)
            run_set_error(reader->run, name->where, "a define is an m4 name and one value");
        if (reader->run->error)
            return;
        define = define_as_meant(arena, define);
        PUSH(arena, request->defines, define);
        map_put(arena, &request->define_places, define, &name->where);
    }
}

static int level_of(Reader *reader, const char *key) {
    int level = node_level(reader->run, reader->root, key);
    if (level && level <= HIGHEST_VERSION_NUMBER)
        run_set_error(reader->run, node_get(reader->root, key)->where, NOT_A_LEVEL, key, level);
    return level;
}

/* One value or a list, as the command line has it: with commas. NULL if the key is absent. */
static const char *comma_list(Reader *reader, const char *key, const char *const *choices) {
    Run *run = reader->run;
    const Node *value = node_get(reader->root, key);
    Nodes nodes = node_list(run, reader->root, key);
    if (value && value->kind == NODE_LIST && !nodes.count)
        run_set_error(run, value->where, "'%s' is an empty list; name one, or delete the line",
                      key);
    EACH (node, nodes)
        if (choices)
            node_as_choice(run, *node, key, choices);
    Strings words = node_strings(run, reader->root, key);
    return words.count ? join(run->arena, &words, ",") : NULL;
}

static void read_input(Reader *reader) {
    Run *run = reader->run;
    reader->config->input = (InputRequest){
        .makefiles.product = comma_list(reader, "product", NULL),
        .has_all_products = node_flag(run, reader->root, "all-products") == 1,
        .makefiles.product_makefiles = paths_of(reader, reader->root, "product-makefiles"),
        .makefiles.board_makefiles = paths_of(reader, reader->root, "board-makefiles"),
        .checkout.variant = comma_list(reader, "variant", BUILD_VARIANTS),
        .dump.path = path_of(reader, "device"),
        .dump.partitions = named_paths_of(reader, "partitions", MOUNT_NAMES, NAMES_REQUIRED),
        .loose.policies = paths_of(reader, reader->root, "policy"),
        .loose.contexts = named_paths_of(reader, "contexts", PARTITION_NAMES, NAMES_OPTIONAL),
        .loose.prop_files = named_paths_of(reader, "prop-files", PARTITION_NAMES, NAMES_OPTIONAL),
        .loose.rc_files = named_paths_of(reader, "rc-files", PARTITION_NAMES, NAMES_OPTIONAL),
        .checkout.sources = named_paths_of(reader, "sources", SOURCE_ROLE_NAMES, NAMES_REQUIRED),
        .checkout.soong_variables = path_of(reader, "soong-variables"),
        .checkout.programs.m4 = program_of(reader, "m4"),
        .checkout.programs.config_folder = path_folder(run->arena, reader->root->where.file->path),
        .checkout.programs.checkpolicy = program_of(reader, "checkpolicy"),
        .device.from = (PolicyChoice)(node_choice(run, reader->root, "from", POLICY_CHOICE_NAMES) +
                                      FROM_PRECOMPILED),
        .device.sdk = level_of(reader, "sdk"),
        .device.launch_api = level_of(reader, "launch-api"),
    };
}

static void read_overrides(Reader *reader) {
    Nodes pairs = node_pairs(reader->run, reader->root, "severity");
    for (size_t i = 0; i + 1 < pairs.count; i += 2) {
        const Node *id = pairs.items[i];
        Rule *rule = rules_require(reader->run, &reader->config->rules, id->text, id->where);
        int severity = node_as_choice(reader->run, pairs.items[i + 1], id->text, SEVERITY_NAMES);
        if (!rule || severity < 0)
            return;
        rule->is_overridden = true;
        rule->override = (Severity)severity;
    }
}

static bool is_date(const char *text) {
    struct tm parsed = {0};
    const char *end = strptime(text, "%Y-%m-%d", &parsed);
    if (!end || *end)
        return false;
    timegm(&parsed); /* turns 30 February into March */
    char written[32];
    return strftime(written, sizeof written, "%Y-%m-%d", &parsed) == strlen("YYYY-MM-DD") &&
           equal(written, text);
}

static void read_waiver(Reader *reader, const Node *map) {
    static const char *const keys[] = {"rule",  "domain", "type",    "property", "attribute",
                                       "entry", "reason", "expires", NULL};
    Run *run = reader->run;
    const char *id =
        node_check_keys(run, map, "a waiver", keys) ? node_required_string(run, map, "rule") : NULL;
    if (!id)
        return;
    Waiver waiver = {
        .rule = rules_require(run, &reader->config->rules, id, node_get(map, "rule")->where),
        .domain = node_pattern(run, map, "domain", PATTERN_WHOLE),
        .type = node_pattern(run, map, "type", PATTERN_WHOLE),
        .property = node_pattern(run, map, "property", PATTERN_WHOLE),
        .attribute = node_pattern(run, map, "attribute", PATTERN_WHOLE),
        .entry = node_pattern(run, map, "entry", PATTERN_WHOLE),
        .reason = node_required_string(run, map, "reason"),
        .expires = node_string(run, map, "expires"),
        .where = map->where,
    };
    if (waiver.expires && !is_date(waiver.expires))
        run_set_error(run, node_get(map, "expires")->where,
                      "'expires' must be a date as YYYY-MM-DD, not '%s'", waiver.expires);
    PUSH(run->arena, reader->config->waivers, waiver);
}

Config *config_load(Run *run, ExprPool *pool, const Rules *built_in, const File *file) {
    Config *config = NEW(run->arena, Config);
    config->fail_on = FAIL_ON_ERROR;
    EACH (rule, *built_in)
        PUSH(run->arena, config->rules, *rule);
    if (!file)
        return config;
    config->path = file->path;
    const Node *root = yaml_read(run, file);
    if (!root)
        return NULL;
    if (root->kind == NODE_NULL)
        run_set_error(run, location_at(file, 0),
                      "the configuration is empty; for the defaults, write 'version: 1'");
    if (run->error || !node_check_version(run, root, false) ||
        !node_check_keys(run, root, "the configuration", CONFIG_KEYS) ||
        !rules_add(run, pool, root, false, &config->rules))
        return NULL;
    Reader reader = {run, root, path_folder(run->arena, file->path), config};
    read_input(&reader);
    read_defines(&reader, &config->input.checkout);
    read_overrides(&reader);
    Nodes waivers = node_list(run, root, "waivers");
    EACH (waiver, waivers)
        if (!run->error)
            read_waiver(&reader, *waiver);
    int fail_on = node_choice(run, root, "fail-on", FAIL_ON_NAMES);
    if (fail_on >= 0)
        config->fail_on = (FailOn)(fail_on + FAIL_ON_NOTE);
    config->assertion_files = paths_of(&reader, root, "neverallow-rules");
    config->checks_all = node_flag(run, root, "all") == 1;
    config->baseline = path_of(&reader, "baseline");
    config->source_root = path_of(&reader, "source-root");
    return run->error ? NULL : config;
}
