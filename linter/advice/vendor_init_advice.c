#include "advice/vendor_init_advice.h"

#include "advice/catch_all.h"
#include "advice/refusals.h"
#include "analysis/property_owner.h"
#include "base/android.h"
#include "properties/values.h"

static const char *vendor_init_fix(Analysis *analysis, const char *type, PropertyUse use) {
    const char *unlabelled = advice_for_unlabelled(analysis, type, true);
    if (unlabelled)
        return unlabelled;
    TypeId id = policy_find_type(analysis->policy, type);
    if (id == NO_ID)
        return "give the name a label that the policy declares";
    Proposal proposal =
        proposal_for_property(analysis, policy_find_type(analysis->policy, "vendor_init"), id, use);
    bool can_tell = analysis->device->policy.statements ||
                    equal(or_empty(type_owner(analysis, type)), "vendor");
    bool is_allowed = can_tell && !proposal_refusals(analysis, &proposal).count;
    const char *move =
        use == WANTS_TO_SET
            ? "the line belongs in a system-side file (system_ext or product)"
            : "move the block to a system-side script, or trigger on a vendor. property";
    if (is_allowed && equal(or_empty(type_owner(analysis, type)), "vendor"))
        return format(analysis->arena, "add %s to the vendor policy", proposal.lines.items[0]);
    if (is_allowed)
        return format(analysis->arena, "%s; or add %s, which no rule forbids", move,
                      proposal.lines.items[0]);
    return format(analysis->arena, "vendor_init cannot be given this label, so %s", move);
}

const char *advice_for_vendor_init(Analysis *analysis, const char *type, PropertyUse use) {
    const char *key = format(analysis->arena, "vendor_init %d %s", use, type);
    if (!map_get(&analysis->cached_advice, key))
        map_put(analysis->arena, &analysis->cached_advice, key,
                vendor_init_fix(analysis, type, use));
    return map_get(&analysis->cached_advice, key);
}

const char *system_side_variable(const Analysis *analysis) {
    int sdk = analysis->device->facts.sdk;
    if (sdk >= ANDROID_11)
        return "PRODUCT_SYSTEM_EXT_PROPERTIES";
    return sdk >= ANDROID_10 ? "PRODUCT_PRODUCT_PROPERTIES" : "PRODUCT_SYSTEM_DEFAULT_PROPERTIES";
}

static bool is_vendors(Analysis *analysis, const char *name, const char *type) {
    return property_name_is_vendors(name) || equal(or_empty(type_owner(analysis, type)), "vendor");
}

bool belongs_to_system_side(Analysis *analysis, const char *name, const char *type) {
    TypeId id = policy_find_type(analysis->policy, type);
    if (id == NO_ID || is_vendors(analysis, name, type))
        return false;
    Proposal grant = proposal_for_property(
        analysis, policy_find_type(analysis->policy, "vendor_init"), id, WANTS_TO_SET);
    return advice_for_unlabelled(analysis, type, true) || proposal_refusals(analysis, &grant).count;
}

const char *advice_for_vendor_line(Analysis *analysis, const PropLine *line, const char *type) {
    const char *advice = advice_for_vendor_init(analysis, type, WANTS_TO_SET);
    if (!ends_with(line->where.file->path, ".mk") || is_vendors(analysis, line->name, type))
        return advice;
    return format(analysis->arena,
                  "%s. This make variable fills the %s's build.prop; for the system side, use %s",
                  advice, PARTITION_NAMES[line->where.file->partition],
                  system_side_variable(analysis));
}
