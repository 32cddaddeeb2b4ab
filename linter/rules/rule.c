#include "rules/rule.h"

#include "rules/built_in.h"

const char *const SEVERITY_NAMES[] = {"off", "note", "warning", "error", NULL};

bool rules_add_built_in(Run *run, ExprPool *pool, Rules *rules) {
    for (const EmbeddedFile *file = BUILT_IN_RULE_FILES; file->path; file++) {
        const Node *document =
            yaml_read(run, file_new(run->arena, file->path, (const char *)file->data, file->size));
        if (!document || !rules_add(run, pool, document, true, rules))
            return false;
    }
    return true;
}

Rule *rules_find(const Rules *rules, const char *id) {
    EACH (rule, *rules)
        if (equal((*rule)->id, id))
            return *rule;
    return NULL;
}

Rule *rules_require(Run *run, const Rules *rules, const char *id, Location where) {
    Rule *found = rules_find(rules, id);
    if (found)
        return found;
    Strings ids = {0};
    EACH (rule, *rules)
        PUSH(run->arena, ids, (*rule)->id);
    run_set_error(run, where, "unknown rule '%s'%s", id, did_you_mean(run->arena, id, &ids));
    return NULL;
}

const RuleVariant *rule_variant(const Rule *rule, int sdk) {
    EACH (variant, rule->variants)
        if (sdk >= variant->min_sdk)
            return variant;
    return NULL;
}

Severity rule_top_severity(const Rule *rule) {
    Severity top = rule->severity;
    EACH (gate, rule->gates)
        top = gate->severity > top ? gate->severity : top;
    return rule->is_overridden ? rule->override : top;
}
