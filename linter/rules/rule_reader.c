#include "rules/rule_reader.h"

#include "base/limits.h"
#include "syntax/language.h"

#define USER_KEYS                                                                                  \
    "id", "severity", "message", "summary", "help", "fix", "min-sdk", "min-launch-api",            \
        "neverallow", "names", "type-in", "per", "empty-attribute", "labels", "path-labels",       \
        "executables", "gates"

static const char *const USER_RULE_KEYS[] = {USER_KEYS, NULL};

/* The further keys name C functions, or excuse names that a user's rule must not get wrong. */
static const char *const BUILT_IN_RULE_KEYS[] = {
    USER_KEYS,      "check",   "advice",     "command",           "needs",          "may-lack",
    "exempts-from", "example", "attributes", "seapp-neverallows", "excused-access", NULL};

static unsigned read_partitions(Run *run, const Node *map) {
    unsigned partitions = 0;
    Nodes names = node_list(run, map, "partitions");
    EACH (name, names) {
        int partition = node_as_choice(run, *name, "partitions", PARTITION_NAMES);
        partitions |= partition < 0 ? 0 : 1U << partition;
    }
    if (!partitions && node_get(map, "partitions"))
        run_set_error(run, node_get(map, "partitions")->where, "'partitions' is empty");
    return partitions;
}

static unsigned read_refusers(Run *run, const Node *map) {
    unsigned refusers = 0;
    Nodes names = node_list(run, map, "refused-by");
    EACH (name, names) {
        int refuser = node_as_choice(run, *name, "refused-by",
                                     (const char *[]){"build", "boot", "cts", NULL});
        refusers |= refuser < 0 ? 0 : 1U << refuser;
    }
    return refusers;
}

static Condition read_condition(Run *run, const Node *map) {
    static const char *const keys[] = {"min-sdk",
                                       "max-sdk",
                                       "min-launch-api",
                                       "max-launch-api",
                                       "min-vendor-api",
                                       "max-vendor-api",
                                       "compatible-property",
                                       "older-vendor",
                                       "asserted",
                                       "partitions",
                                       "domain-in",
                                       "name",
                                       "type",
                                       "attribute",
                                       "cause",
                                       "refused-by",
                                       "user-build",
                                       "automotive",
                                       NULL};
    if (map)
        node_check_keys(run, map, "a condition", keys);
    return (Condition){
        .min_sdk = node_level(run, map, "min-sdk"),
        .max_sdk = node_level(run, map, "max-sdk"),
        .min_launch_api = node_level(run, map, "min-launch-api"),
        .max_launch_api = node_level(run, map, "max-launch-api"),
        .min_vendor_api = node_level(run, map, "min-vendor-api"),
        .max_vendor_api = node_level(run, map, "max-vendor-api"),
        .compatible_property = node_flag(run, map, "compatible-property"),
        .older_vendor = node_flag(run, map, "older-vendor"),
        .asserted = node_flag(run, map, "asserted"),
        .user_build = node_flag(run, map, "user-build"),
        .automotive = node_flag(run, map, "automotive"),
        .partitions = read_partitions(run, map),
        .refusers = read_refusers(run, map),
        .attributes = node_strings(run, map, "attribute"),
        .causes = node_strings(run, map, "cause"),
        .domain_in = node_string(run, map, "domain-in"),
        .name = node_pattern(run, map, "name", PATTERN_ANYWHERE),
        .type = node_pattern(run, map, "type", PATTERN_ANYWHERE),
    };
}

static Severity read_severity(Run *run, const Node *map, Severity otherwise) {
    int severity = node_choice(run, map, "severity", SEVERITY_NAMES);
    return severity < 0 ? otherwise : (Severity)severity;
}

static void read_gates(Run *run, const Node *record, Rule *rule) {
    Nodes gates = node_list(run, record, "gates");
    EACH (gate, gates)
        if (node_check_keys(run, *gate, "a gate", (const char *[]){"if", "severity", "says", NULL}))
            PUSH(run->arena, rule->gates,
                 {read_condition(run, node_get(*gate, "if")),
                  read_severity(run, *gate, rule->severity), node_string(run, *gate, "says")});
}

static void add_variant(Run *run, ExprPool *pool, const Node *map, const char *key, Rule *rule) {
    RuleVariant variant = {0};
    const char *text = node_required_string(run, map, key);
    if (equal(key, "rule")) {
        variant.min_sdk = node_level(run, map, "min-sdk");
        variant.needs = node_strings(run, map, "needs");
    }
    if (text &&
        language_parse_assertion(run, pool, text, node_get(map, key)->where, &variant.statement))
        PUSH(run->arena, rule->variants, variant);
}

static void read_neverallow(Run *run, ExprPool *pool, const Node *record, Rule *rule) {
    const Node *value = node_get(record, "neverallow");
    if (value->kind == NODE_LIST && rule->is_built_in)
        EACH (variant, value->items)
            add_variant(run, pool, *variant, "rule", rule);
    else
        add_variant(run, pool, record, "neverallow", rule);
    rule->names = node_pattern(run, record, "names", PATTERN_ANYWHERE);
    rule->type_in = node_string(run, record, "type-in");
    int per = node_choice(run, record, "per", (const char *[]){"pair", "type", "name", NULL});
    rule->per = per < 0 ? PER_PAIR : (Granularity)per;
}

static void read_labels(Run *run, const Node *map, Rule *rule) {
    static const char *const keys[] = {"partitions",   "name",        "only-typed-exact",
                                       "require-name", "forbid-name", "require-type",
                                       "forbid-type",  NULL};
    if (!node_check_keys(run, map, "'labels'", keys))
        return;
    LabelRule *labels = &rule->labels;
    *labels = (LabelRule){
        .partitions = read_partitions(run, map),
        .only_typed_exact = node_flag(run, map, "only-typed-exact") == 1,
        .name = node_pattern(run, map, "name", PATTERN_ANYWHERE),
        .require_name = node_pattern(run, map, "require-name", PATTERN_ANYWHERE),
        .forbid_name = node_pattern(run, map, "forbid-name", PATTERN_ANYWHERE),
        .require_type = node_pattern(run, map, "require-type", PATTERN_ANYWHERE),
        .forbid_type = node_pattern(run, map, "forbid-type", PATTERN_ANYWHERE),
    };
    if (!labels->partitions)
        labels->partitions = (1U << PARTITION_COUNT) - 1;
    if (!labels->require_name && !labels->forbid_name && !labels->require_type &&
        !labels->forbid_type)
        run_set_error(run, map->where,
                      "'labels' needs one of require-type, forbid-type, require-name, forbid-name");
}

static void read_seapp_assertions(Run *run, const Node *record, Rule *rule) {
    Nodes groups = node_list(run, record, "seapp-neverallows");
    EACH (group, groups) {
        Strings lines = node_strings(run, *group, "lines");
        EACH (line, lines)
            PUSH(run->arena, rule->seapp_assertions,
                 {node_level(run, *group, "min-sdk"), node_level(run, *group, "max-sdk"),
                  seapp_read_assertion(run->arena, span_of(*line), (*group)->where)});
    }
}

static void read_excused_access(Run *run, ExprPool *pool, const Node *record, Rule *rule) {
    Nodes rows = node_list(run, record, "excused-access");
    EACH (row, rows) {
        RuleVariant excused = {.min_sdk = node_level(run, *row, "min-sdk")};
        const char *text = node_required_string(run, *row, "access");
        if (text && language_parse_assertion(run, pool, text, (*row)->where, &excused.statement))
            PUSH(run->arena, rule->excused_access, excused);
    }
}

static void read_body(Run *run, ExprPool *pool, const Node *record, Rule *rule) {
    static const char *const kind_keys[] = {"neverallow",  "empty-attribute", "labels",
                                            "path-labels", "executables",     "check"};
    static const char *const neverallow_keys[] = {"names", "type-in", "per"};
    size_t kinds = 0;
    for (size_t kind = 0; kind < COUNT_OF(kind_keys); kind++) {
        if (node_get(record, kind_keys[kind])) {
            rule->kind = (RuleKind)kind;
            kinds++;
        }
    }
    if (kinds != 1) {
        run_set_error(run, record->where,
                      "rule '%s' needs exactly one of neverallow, empty-attribute, labels, "
                      "path-labels and executables",
                      rule->id);
        return;
    }
    for (size_t i = 0; rule->kind != RULE_NEVERALLOW && i < COUNT_OF(neverallow_keys); i++)
        if (node_get(record, neverallow_keys[i]))
            run_set_error(run, node_get(record, neverallow_keys[i])->where,
                          "'%s' goes only with 'neverallow'", neverallow_keys[i]);
    if (rule->kind == RULE_NEVERALLOW)
        read_neverallow(run, pool, record, rule);
    if (rule->kind == RULE_LABELS)
        read_labels(run, node_get(record, "labels"), rule);
    if ((rule->attribute = node_string(run, record, "empty-attribute")))
        rule->attribute_location = node_get(record, "empty-attribute")->where;
    if (rule->kind == RULE_PATH_LABELS || rule->kind == RULE_EXECUTABLES)
        rule->demands = path_demands_read(run, record, kind_keys[rule->kind], rule->is_built_in);
    rule->check = node_string(run, record, "check");
    rule->attributes = node_strings(run, record, "attributes");
    read_seapp_assertions(run, record, rule);
    read_excused_access(run, pool, record, rule);
}

static ExampleFiles read_example_files(Run *run, const Node *record, const char *side) {
    ExampleFiles files = {0};
    Nodes pairs = node_pairs(run, node_get(record, "example"), side);
    for (size_t i = 0; i < pairs.count; i += 2) {
        const char *path = pairs.items[i]->text;
        PUSH(run->arena, files, {path, node_as_string(run, pairs.items[i + 1], path)});
    }
    return files;
}

static bool check_id(Run *run, const Node *record, const char *id, const Rules *rules) {
    Location where = node_get(record, "id")->where;
    for (const char *at = id; *at; at++)
        if (!is_letter(*at) && !is_digit(*at) && !strchr("-_.", *at))
            return FAIL_AT(run, where,
                           "a rule's id may hold only letters, digits, '-', '_' and '.'");
    const Rule *earlier = rules_find(rules, id);
    if (earlier && earlier->is_built_in)
        return FAIL_AT(run, where, "'%s' is a built-in rule; 'severity' changes those", id);
    return !earlier ||
           FAIL_AT(run, where, "rule '%s' is already defined at line %u", id, earlier->where.line);
}

static Rule *read_rule(Run *run, ExprPool *pool, const Node *record, bool is_built_in,
                       const Rules *rules) {
    if (!node_check_keys(run, record, "a rule", is_built_in ? BUILT_IN_RULE_KEYS : USER_RULE_KEYS))
        return NULL;
    const char *id = node_required_string(run, record, "id");
    if (!id || !check_id(run, record, id, rules))
        return NULL;
    const Node *may_lack = node_get(record, "may-lack");
    int command = node_choice(run, record, "command",
                              (const char *[]){"check", "neverallow", "both", "all", NULL});
    Rule *rule = NEW(run->arena, Rule);
    *rule = (Rule){
        .id = id,
        .summary = node_string(run, record, "summary"),
        .help = node_string(run, record, "help"),
        .message = node_string(run, record, "message"),
        .fix = node_string(run, record, "fix"),
        .example = {read_example_files(run, record, "faulty"),
                    read_example_files(run, record, "corrected")},
        .where = record->where,
        .order = rules->count,
        .is_built_in = is_built_in,
        .command = command < 0 ? COMMAND_CHECK : (RuleCommand)command,
        .min_sdk = node_level(run, record, "min-sdk"),
        .min_launch_api = node_level(run, record, "min-launch-api"),
        .severity = read_severity(run, record, SEVERITY_ERROR),
        .needs = node_strings(run, record, "needs"),
        .may_lack = read_condition(run, node_get(may_lack, "if")),
        .may_lack_reason = node_string(run, may_lack, "because"),
        .exempts_from = node_string(run, record, "exempts-from"),
        .advice = node_string(run, record, "advice"),
    };
    if (!rule->summary)
        rule->summary =
            rule->message ? rule->message : format(run->arena, "The project's rule %s.", id);
    if (!rule->help)
        rule->help =
            format(run->arena, "%s The project's configuration defines this rule.", rule->summary);
    read_gates(run, record, rule);
    read_body(run, pool, record, rule);
    return run->error ? NULL : rule;
}

bool rules_add(Run *run, ExprPool *pool, const Node *document, bool is_built_in, Rules *rules) {
    Nodes records = node_list(run, document, "rules");
    if (records.count > LIMIT_USER_RULES)
        return FAIL_AT(run, records.items[0]->where, "more rules than the limit of %d",
                       LIMIT_USER_RULES);
    EACH (record, records) {
        Rule *rule = read_rule(run, pool, *record, is_built_in, rules);
        if (!rule)
            return false;
        PUSH(run->arena, *rules, rule);
    }
    return !run->error;
}
