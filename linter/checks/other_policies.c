#include "checks/other_policies.h"

#include "checks/run_rules.h"
#include "findings/accepted.h"

static bool is_tested(const OtherPolicy *other, const Rule *rule) {
    const char *check = or_empty(rule->check);
    if (equal(check, "permissive-domains"))
        return other->forbids_permissive;
    if (equal(check, "property-assertions") || (rule->is_built_in && rule->kind == RULE_NEVERALLOW))
        return other->is_user_variant;
    return other->has_assertions_tested && equal(check, "own-assertions");
}

static Result *findings_of(const Analysis *analysis, const CheckRequest *request,
                           const OtherPolicy *other, const Result *own) {
    Arena *arena = analysis->arena;
    CheckRequest narrowed = *request;
    narrowed.selected = (Strings){0};
    EACH (rule, own->rules_run)
        if (is_tested(other, *rule))
            PUSH(arena, narrowed.selected, (*rule)->id);
    if (!narrowed.selected.count)
        return NEW(arena, Result);
    /* These run in silence, so that what they cover stays out of property-neverallow. */
    EACH (rule, *analysis->rules)
        if (is_tested(other, *rule) && !result_has_run(own, (*rule)->id))
            PUSH(arena, narrowed.selected, (*rule)->id);
    Device *device = arena_copy(arena, analysis->device, sizeof(Device));
    device->policy = *other->policy;
    device->property_access =
        property_access_find(device->policy.compiled, device->policy.resolver);
    return run_rules(analysis_new(analysis->run, device, analysis->rules, analysis->fails_on_notes),
                     &narrowed);
}

static bool is_refused(const OtherPolicy *other, const Finding *finding) {
    return finding->severity == SEVERITY_ERROR &&
           (finding->class_name || !strings_contain(&other->may_be_permissive, finding->domain));
}

bool add_other_policy_findings(const Analysis *analysis, const CheckRequest *request,
                               Result *result) {
    Arena *arena = analysis->arena;
    EACH (other, analysis->device->other_policies) {
        Result *found = findings_of(analysis, request, other, result);
        if (!found)
            return false;
        result_keep_new(arena, result, found);
        EACH (each, found->findings) {
            Finding *finding = *each;
            if (!is_refused(other, finding))
                continue;
            if (!finding->class_name)
                finding->gate = "a user build refuses this";
            finding->policy_note = other->note;
            finding->detail = finding->detail
                                  ? format(arena, "%s; %s", finding->detail, other->note)
                                  : other->note;
            PUSH(arena, result->findings, finding);
        }
    }
    return true;
}
