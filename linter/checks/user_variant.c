#include "checks/user_variant.h"

#include "checks/run_rules.h"
#include "findings/accepted.h"

static bool breaks_own_assertion(const Finding *finding) {
    return finding->rule->is_built_in && finding->class_name &&
           finding->severity == SEVERITY_ERROR &&
           !equal(or_empty(finding->rule->check), "assertion-files");
}

bool add_user_variant_findings(const Analysis *analysis, const CheckRequest *request,
                               Result *result) {
    Arena *arena = analysis->arena;
    if (!analysis->device->user_policy)
        return true;
    Device *device = arena_copy(arena, analysis->device, sizeof(Device));
    device->policy = *device->user_policy;
    device->property_access =
        property_access_find(device->policy.compiled, device->policy.resolver);
    Result *user = run_rules(
        analysis_new(analysis->run, device, analysis->rules, analysis->fails_on_notes), request);
    if (!user)
        return false;
    result_keep_new(arena, result, user);
    const char *note =
        "this is so in the user variant, whose assertions the build tests for every variant";
    EACH (finding, user->findings) {
        if (!breaks_own_assertion(*finding))
            continue;
        (*finding)->detail =
            (*finding)->detail ? format(arena, "%s; %s", (*finding)->detail, note) : note;
        PUSH(arena, result->findings, *finding);
    }
    return true;
}
