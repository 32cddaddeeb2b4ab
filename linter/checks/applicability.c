#include "checks/applicability.h"

#include "base/android.h"
#include "findings/severity.h"
#include "statements/missing_names.h"

static const char NOT_FOR_THIS_VERSION[] = "for a later Android version or launch level";

static const char *lacking_attribute(Checker *checker, const Rule *rule, const Strings *needs) {
    const Device *device = checker->device;
    EACH (name, *needs) {
        if (resolver_knows(checker->analysis->resolver, *name))
            continue;
        bool may_be_dropped = rule->may_lack_reason && !device->policy.definitions;
        if (may_be_dropped && condition_holds(checker->analysis, &rule->may_lack, &(Draft){0}))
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
        resolver_missing_types(checker->analysis->resolver,
                               expr_name(resolver_pool(checker->analysis->resolver), span_of(name)),
                               &missing);
    else if (rule->variants.count)
        missing = resolver_missing(checker->analysis->resolver, &rule->variants.items[0].statement);
    EACH (lacking, missing)
        run_set_error(checker->run, where, "rule '%s': the policy has no %s '%s'%s", rule->id,
                      lacking->kind, lacking->name,
                      resolver_suggest(checker->analysis->resolver, *lacking));
}

/* A misspelt name would stand for nothing, and the rule would pass for ever. */
static void require_user_names(Checker *checker, const Rule *rule) {
    if (rule->variants.count)
        require_name(checker, rule, NULL, rule->variants.items[0].statement.where);
    if (rule->attribute)
        require_name(checker, rule, rule->attribute, rule->attribute_location);
    if (rule->type_in)
        require_name(checker, rule, rule->type_in, rule->where);
    EACH (demand, rule->demands) {
        if (!path_demand_applies(demand, checker->device->facts.sdk))
            continue;
        require_name(checker, rule, demand->attribute, demand->where);
        if (policy_find_type(checker->analysis->policy, demand->attribute) != NO_ID)
            run_set_error(checker->run, demand->where,
                          "rule '%s': '%s' is a type, not an attribute", rule->id,
                          demand->attribute);
    }
    EACH (gate, rule->gates)
        if (gate->condition.domain_in)
            require_name(checker, rule, gate->condition.domain_in, rule->where);
}

const char *checker_skip_reason(Checker *checker, const Rule *rule) {
    const Facts *facts = &checker->device->facts;
    if (facts->sdk < rule->min_sdk)
        return checker_nothing_to_check(checker, NOT_FOR_THIS_VERSION,
                                        format(checker->arena,
                                               "applies from SDK %d, and this is SDK %d",
                                               rule->min_sdk, facts->sdk));
    if (facts->launch_api < rule->min_launch_api)
        return checker_nothing_to_check(
            checker, NOT_FOR_THIS_VERSION,
            format(checker->arena, "applies from launch level %d, and this device launched at %d",
                   rule->min_launch_api, facts->launch_api));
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

const char *vendor_init_skip_reason(Checker *checker, bool has_files, const char *files) {
    const Device *device = checker->device;
    if (device->facts.vendor_api < ANDROID_9)
        return checker_nothing_to_check(
            checker, NOT_FOR_THIS_VERSION,
            "the vendor policy is older than Android 9, so init does not use vendor_init");
    if (!has_files)
        return checker_nothing_to_check(checker, format(checker->arena, "no vendor %s", files),
                                        format(checker->arena, "no vendor or odm %s given", files));
    if (!device_knows_labels(device))
        return device->property_contexts->entries.count
                   ? "the platform's property_contexts is not given"
                   : "no property_contexts given";
    return policy_find_type(checker->analysis->policy, "vendor_init") == NO_ID
               ? "the policy has no vendor_init"
               : NULL;
}
