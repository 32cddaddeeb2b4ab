#include "changes/version.h"

static void describe(Version *version, Analysis *analysis, const Version *other, bool is_old) {
    *version = (Version){.analysis = analysis,
                         .policy = analysis->policy,
                         .statements = analysis->device->policy.statements,
                         .sides = sides_find(analysis),
                         .other = other,
                         .is_old = is_old};
}

/* An alias does not match: two types could then share one partner. */
static void match_types(Version *version) {
    const Policy *other = version->other->policy;
    version->in_other = NEW_ARRAY(version->analysis->arena, TypeId, version->policy->type_count);
    for (TypeId type = 0; type < version->policy->type_count; type++) {
        const char *name = policy_name(version->policy, type);
        TypeId found = policy_find_type(other, name);
        version->in_other[type] =
            found != NO_ID && equal(policy_name(other, found), name) ? found : NO_ID;
    }
}

void versions_match(Analysis *old_analysis, Analysis *new_analysis, Version *old, Version *new) {
    describe(old, old_analysis, new, true);
    describe(new, new_analysis, old, false);
    match_types(old);
    match_types(new);
}
