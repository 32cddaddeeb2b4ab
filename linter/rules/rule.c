#include "rules/rule.h"

const char *const SEVERITY_NAMES[] = {"off", "note", "warning", "error", NULL};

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

bool rule_is_turned_off(const Rule *rule) {
    return rule_top_severity(rule) == SEVERITY_OFF;
}

bool rule_runs_in(const Rule *rule, RuleCommand command) {
    return rule->command == command || rule->command == COMMAND_BOTH || command == COMMAND_ALL;
}
