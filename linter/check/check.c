/* Decides which rules run, and runs them. */
#include "check/check.h"

#include "check/checker.h"

static const struct {
    const char *name;
    Check *run;
} CODED_CHECKS[] = {
    {"actionable-property", check_actionable_property},
    {"contexts-duplicate", check_contexts_duplicates},
    {"contexts-syntax", check_contexts_syntax},
    {"contexts-unknown-type", check_contexts_types},
    {"misread-files", check_misread_files},
    {"own-assertions", check_own_assertions},
    {"prop-files", check_prop_files},
    {"property-assertions", check_property_assertions},
    {"rule-files", check_rule_files},
    {"setprops", check_setprops},
    {"stale-precompiled", check_stale_precompiled},
    {"triggers", check_triggers},
    {"values", check_values},
    {"waivers", NULL}, /* judged once the findings are in */
};

Checker checker_new(Run *run, const Device *device, const CheckRequest *request) {
    return (Checker){
        .run = run,
        .arena = run->arena,
        .device = device,
        .policy = device->policy.compiled,
        .resolver = device->policy.resolver,
        .request = request,
        .result = NEW(run->arena, Result),
        .grants = grants_new(run->arena, &device->policy),
    };
}

static const char *lacking_attribute(Checker *checker, const Rule *rule, const Strings *needs) {
    const Device *device = checker->device;
    EACH (name, *needs) {
        if (resolver_knows(checker->resolver, *name))
            continue;
        bool may_be_dropped = rule->may_lack_reason && !device->policy.definitions;
        if (may_be_dropped && checker_condition_holds(checker, &rule->may_lack, &(Draft){0}))
            return format(checker->arena, "the policy lacks %s: %s; its CIL has it", *name,
                          rule->may_lack_reason);
        run_set_error(
            checker->run, location_at(device->policy.file, 0),
            "the policy lacks the attribute %s, which SDK %d should have and the rule %s needs "
            "(check --sdk%s, or leave the rule out with --ignore)",
            *name, device->facts.sdk, rule->id,
            may_be_dropped ? " and --launch-api, give the CIL" : "");
        return *name;
    }
    return NULL;
}

static void require_name(Checker *checker, const Rule *rule, const char *name, Location where) {
    MissingNames missing = {0};
    if (name)
        resolver_missing_types(checker->resolver,
                               expr_name(resolver_pool(checker->resolver), span_of(name)),
                               &missing);
    else if (rule->variants.count)
        missing = resolver_missing(checker->resolver, &rule->variants.items[0].statement);
    EACH (lacking, missing)
        run_set_error(checker->run, where, "rule '%s': the policy has no %s '%s'%s", rule->id,
                      lacking->kind, lacking->name, resolver_suggest(checker->resolver, *lacking));
}

/* A misspelt name would stand for nothing, and the rule would pass for ever. */
static void require_user_names(Checker *checker, const Rule *rule) {
    if (rule->variants.count)
        require_name(checker, rule, NULL, rule->variants.items[0].statement.where);
    if (rule->attribute)
        require_name(checker, rule, rule->attribute, rule->attribute_location);
    if (rule->type_in)
        require_name(checker, rule, rule->type_in, rule->where);
    EACH (gate, rule->gates)
        if (gate->condition.domain_in)
            require_name(checker, rule, gate->condition.domain_in, rule->where);
}

const char *checker_skip_reason(Checker *checker, const Rule *rule) {
    const Facts *facts = &checker->device->facts;
    if (facts->sdk < rule->min_sdk)
        return format(checker->arena, "applies from SDK %d, and this is SDK %d", rule->min_sdk,
                      facts->sdk);
    if (facts->launch_api < rule->min_launch_api)
        return format(checker->arena,
                      "applies from launch level %d, and this device launched at %d",
                      rule->min_launch_api, facts->launch_api);
    if (!rule->is_built_in)
        require_user_names(checker, rule);
    const RuleVariant *variant = rule_variant(rule, facts->sdk);
    const char *reason = lacking_attribute(checker, rule, &rule->needs);
    if (!reason && variant)
        reason = lacking_attribute(checker, rule, &variant->needs);
    if (!reason && (rule->names || rule->per == PER_NAME) &&
        !checker->device->property_contexts->entries.count)
        reason = "no property_contexts given";
    return reason ? reason : checker->run->error;
}

static const char *run_rule(Checker *checker, const Rule *rule) {
    static Check *const by_kind[] = {check_neverallow_rule, check_empty_attribute, check_labels};
    const char *reason = checker_skip_reason(checker, rule);
    if (reason)
        return reason;
    if (rule->kind != RULE_CODED)
        return by_kind[rule->kind](checker, rule);
    for (size_t i = 0; i < COUNT_OF(CODED_CHECKS); i++)
        if (equal(CODED_CHECKS[i].name, rule->check))
            return CODED_CHECKS[i].run ? CODED_CHECKS[i].run(checker, rule) : NULL;
    run_set_error(checker->run, rule->where, "unknown check '%s'", rule->check);
    return NULL;
}

bool rule_is_turned_off(const Rule *rule) {
    return rule_top_severity(rule) == SEVERITY_OFF;
}

/* What a silenced rule would report must not come back under property-neverallow. */
static void run_silently(Checker *checker, const Rule *rule) {
    if (!rule->is_built_in || rule->kind != RULE_NEVERALLOW)
        return;
    size_t count = checker->result->findings.count;
    run_rule(checker, rule);
    checker->result->findings.count = count;
    checker->run->error = NULL;
}

static const char *consider_rule(Checker *checker, const Rule *rule) {
    const CheckRequest *request = checker->request;
    bool is_ignored = strings_contain(&request->ignored, rule->id);
    if (request->selected.count && !strings_contain(&request->selected, rule->id))
        return "not in --select";
    if (!is_ignored && !rule_is_turned_off(rule))
        return run_rule(checker, rule);
    run_silently(checker, rule);
    return is_ignored ? "left out by --ignore" : "turned off in the configuration";
}

Result *check_device(Run *run, const Device *device, const CheckRequest *request) {
    Checker checker = checker_new(run, device, request);
    Result *result = checker.result;
    strings_extend(run->arena, &result->notices, &device->notices);
    EACH (skip, device->skips)
        PUSH(run->arena, result->skips, *skip);
    EACH (rule, request->config->rules) {
        if ((*rule)->command != request->command && (*rule)->command != COMMAND_BOTH)
            continue;
        const char *reason = consider_rule(&checker, *rule);
        if (run->error)
            return NULL;
        if (reason)
            PUSH(run->arena, result->skips, {(*rule)->id, reason});
        else
            PUSH(run->arena, result->rules_run, *rule);
    }
    return result;
}
