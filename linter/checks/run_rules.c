#include "checks/run_rules.h"

#include "checks/actionable_property.h"
#include "checks/applicability.h"
#include "checks/assertion_files.h"
#include "checks/contexts_duplicates.h"
#include "checks/contexts_syntax.h"
#include "checks/contexts_types.h"
#include "checks/discarded_lines.h"
#include "checks/dropped_triggers.h"
#include "checks/empty_attribute.h"
#include "checks/forbidden_access.h"
#include "checks/label_patterns.h"
#include "checks/misread_files.h"
#include "checks/own_assertions.h"
#include "checks/property_assertions.h"
#include "checks/stale_precompiled.h"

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
    {"assertion-files", check_assertion_files},
    {"setprops", check_setprops},
    {"stale-precompiled", check_stale_precompiled},
    {"triggers", check_triggers},
    {"values", check_values},
    {"waivers", NULL}, /* judged once the findings are in */
};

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

Result *run_rules(Analysis *analysis, const CheckRequest *request) {
    Run *run = analysis->run;
    const Device *device = analysis->device;
    Result *result = NEW(run->arena, Result);
    Checker checker = {run, run->arena, device, analysis, request, result, NULL};
    strings_extend(run->arena, &result->notices, &device->notices);
    EACH (skip, device->skips)
        PUSH(run->arena, result->skips, *skip);
    EACH (rule, *analysis->rules) {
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
