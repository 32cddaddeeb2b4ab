#include "checks/run_rules.h"

#include "base/android.h"
#include "checks/actionable_property.h"
#include "checks/applicability.h"
#include "checks/assertion_files.h"
#include "checks/build_remarks.h"
#include "checks/contexts_duplicates.h"
#include "checks/contexts_syntax.h"
#include "checks/contexts_types.h"
#include "checks/cts_policy.h"
#include "checks/denied_calls.h"
#include "checks/discarded_lines.h"
#include "checks/domain_attributes.h"
#include "checks/dropped_triggers.h"
#include "checks/empty_attribute.h"
#include "checks/failed_build_tests.h"
#include "checks/file_contexts.h"
#include "checks/forbidden_access.h"
#include "checks/init_scripts.h"
#include "checks/isolated_apps.h"
#include "checks/label_attributes.h"
#include "checks/label_patterns.h"
#include "checks/misread_files.h"
#include "checks/own_assertions.h"
#include "checks/permissive_domains.h"
#include "checks/property_assertions.h"
#include "checks/seapp_contexts.h"
#include "checks/service_contexts.h"
#include "checks/service_domains.h"
#include "checks/stale_precompiled.h"
#include "checks/sysprop_types.h"
#include "checks/treble_violators.h"
#include "checks/under_gsi.h"
#include "checks/unexpanded_entries.h"
#include "checks/unknown_seinfo.h"
#include "checks/weakened_assertions.h"

static const struct {
    const char *name;
    Check *run;
} CODED_CHECKS[] = {
    {"actionable-property", check_actionable_property},
    {"booleans", check_booleans},
    {"build-remarks", check_build_remarks},
    {"build-test", check_build_test},
    {"contexts-duplicate", check_contexts_duplicates},
    {"contexts-syntax", check_contexts_syntax},
    {"contexts-unknown-type", check_contexts_types},
    {"denied-calls", check_denied_calls},
    {"file-contexts", check_file_contexts},
    {"init-scripts", check_init_scripts},
    {"isolated-apps", check_isolated_apps},
    {"misread-files", check_misread_files},
    {"own-assertions", check_own_assertions},
    {"permissive-domains", check_permissive_domains},
    {"prop-files", check_prop_files},
    {"property-assertions", check_property_assertions},
    {"assertion-files", check_assertion_files},
    {"seapp-contexts", check_seapp_contexts},
    {"service-contexts", check_service_contexts},
    {"service-domains", check_service_domains},
    {"setprops", check_setprops},
    {"stale-precompiled", check_stale_precompiled},
    {"sysprop-types", check_sysprop_types},
    {"treble-violators", check_treble_violators},
    {"triggers", check_triggers},
    {"trusted-app-types", check_trusted_app_types},
    {"under-gsi", check_under_gsi},
    {"unexpanded-entries", check_unexpanded_entries},
    {"unknown-seinfo", check_unknown_seinfo},
    {"values", check_values},
    {"waivers", NULL}, /* judged once the findings are in */
    {"weakened-assertions", check_weakened_assertions},
};

static const char *run_rule(Checker *checker, const Rule *rule) {
    static Check *const by_kind[] = {check_neverallow_rule, check_empty_attribute, check_labels,
                                     check_label_attributes, check_domain_attributes};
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
        return checker_nothing_to_check(checker, "not in --select", "not in --select");
    if (!is_ignored && !rule_is_turned_off(rule))
        return run_rule(checker, rule);
    run_silently(checker, rule);
    checker->skip_brief = NULL;
    return is_ignored ? "left out by --ignore" : "turned off in the configuration";
}

/* A run in which no rule looked at the device must not pass for a clean one. A device from before
 * the property rules is the exception, as there is nothing to ask of it. */
static bool check_some_rule_ran(const Checker *checker) {
    const CheckRequest *request = checker->request;
    EACH (rule, checker->result->rules_run)
        if ((*rule)->command != COMMAND_BOTH)
            return true;
    Strings reasons = {0};
    EACH (skip, checker->result->skips) {
        const Rule *rule = rules_find(checker->analysis->rules, skip->what);
        if (!rule || (request->selected.count && !strings_contain(&request->selected, rule->id)))
            continue;
        int sdk = checker->device->facts.sdk;
        if (sdk < ANDROID_9 && sdk < rule->min_sdk &&
            map_get(&checker->result->skip_briefs, rule->id))
            return true;
        PUSH(checker->arena, reasons, format(checker->arena, "%s: %s", rule->id, skip->reason));
    }
    if (!reasons.count)
        PUSH(checker->arena, reasons,
             "waivers and baseline entries are checked only for rules that ran");
    return FAIL(checker->run, "no rule ran, so nothing was checked\n%s",
                join(checker->arena, &reasons, "\n"));
}

Result *run_rules(Analysis *analysis, const CheckRequest *request) {
    Run *run = analysis->run;
    const Device *device = analysis->device;
    Result *result = NEW(run->arena, Result);
    Checker checker = {.run = run,
                       .arena = run->arena,
                       .device = device,
                       .analysis = analysis,
                       .request = request,
                       .result = result};
    result->is_of_properties_only = request->command == COMMAND_CHECK;
    strings_extend(run->arena, &result->notices, &device->notices);
    EACH (skip, device->skips)
        PUSH(run->arena, result->skips, *skip);
    EACH (skip, device->unread_files)
        PUSH(run->arena, result->skips, *skip);
    EACH (rule, *analysis->rules) {
        if (!rule_runs_in(*rule, request->command))
            continue;
        checker.skip_brief = NULL;
        const char *reason = consider_rule(&checker, *rule);
        if (run->error)
            return NULL;
        if (reason && checker.skip_brief)
            map_put(run->arena, &result->skip_briefs, (*rule)->id, checker.skip_brief);
        if (reason)
            PUSH(run->arena, result->skips, {(*rule)->id, reason});
        else
            PUSH(run->arena, result->rules_run, *rule);
    }
    return check_some_rule_ran(&checker) ? result : NULL;
}
