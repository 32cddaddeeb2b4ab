#include "findings/severity.h"

#include "findings/template.h"

static bool within(int value, int lowest, int highest) {
    return value >= lowest && (!highest || value <= highest);
}

static bool flag_holds(int wanted, bool actual) {
    return wanted < 0 || wanted == actual;
}

static bool is_among(const Strings *wanted, const char *actual) {
    return !wanted->count || strings_contain(wanted, or_empty(actual));
}

static TypeId domain_of(const Analysis *analysis, const Draft *draft) {
    return policy_find_type(analysis->policy, or_empty(draft->finding.domain));
}

bool condition_holds(Analysis *analysis, const Condition *condition, const Draft *draft) {
    const Facts *facts = &analysis->device->facts;
    const Finding *finding = &draft->finding;
    return within(facts->sdk, condition->min_sdk, condition->max_sdk) &&
           within(facts->launch_api, condition->min_launch_api, condition->max_launch_api) &&
           within(facts->vendor_api, condition->min_vendor_api, condition->max_vendor_api) &&
           flag_holds(condition->compatible_property, facts->compatible_property) &&
           flag_holds(condition->older_vendor, draft->crosses_versions) &&
           flag_holds(condition->asserted, draft->is_asserted) &&
           flag_holds(condition->user_build, facts->is_user_build) &&
           flag_holds(condition->automotive, facts->is_automotive) &&
           (draft->refusers & condition->refusers) == condition->refusers &&
           is_among(&condition->attributes, finding->attribute) &&
           is_among(&condition->causes, finding->cause) &&
           (!condition->partitions || condition->partitions >> draft->partition & 1) &&
           (!condition->domain_in ||
            type_is_in(analysis, or_empty(finding->domain), condition->domain_in)) &&
           (!condition->name ||
            (finding->property &&
             pattern_matches(analysis->run, condition->name, finding->property))) &&
           (!condition->type ||
            (finding->type && pattern_matches(analysis->run, condition->type, finding->type)));
}

static const char *relate_membership(Analysis *analysis, const char *attribute, Draft *draft) {
    Locations places =
        grants_of_membership(analysis->grants, attribute, domain_of(analysis, draft));
    if (!places.count)
        return NULL;
    finding_relate(analysis->arena, &draft->finding,
                   format(analysis->arena, "%s joins %s here", draft->finding.domain, attribute),
                   places.items[0], true);
    return format(analysis->arena, " (%s)", location_string(analysis->arena, places.items[0]));
}

void draft_judge(Analysis *analysis, Draft *draft) {
    Finding *finding = &draft->finding;
    const Rule *rule = finding->rule;
    /* A coded check may know better than its record. */
    if (finding->severity == SEVERITY_OFF)
        finding->severity = rule->severity;
    EACH (gate, rule->gates) {
        if (!condition_holds(analysis, &gate->condition, draft))
            continue;
        const char *attribute = gate->condition.domain_in;
        finding->severity = gate->severity;
        if (!finding->gate)
            finding->gate =
                template_fill(analysis, gate->says, draft,
                              attribute ? relate_membership(analysis, attribute, draft) : NULL);
        break;
    }
}
