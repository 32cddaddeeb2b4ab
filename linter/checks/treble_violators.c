#include "checks/treble_violators.h"

#include "analysis/builds.h"
#include "base/android.h"

/* Until 14 QPR2 the build tested three of them at any launch level. A built device does not show
 * the override that turns this off. */
static bool build_refuses(const Device *device, const char *attribute) {
    if (!device->build || device->build->has_treble_override || build_skips_tests(device) ||
        is_from_14_qpr2(device))
        return false;
    return equal(attribute, "socket_between_core_and_vendor_violators") ||
           equal(attribute, "vendor_executes_system_violators") ||
           (equal(attribute, "binder_in_vendor_violators") && device->facts.sdk <= ANDROID_11);
}

static bool is_debug_only(const Device *device, const char *attribute, const char *domain) {
    const DevicePolicy *user = device->user_policy;
    return user && !bitset_has(resolver_named(user->resolver, attribute),
                               policy_find_type(user->compiled, domain));
}

static void report_member(Checker *checker, const Rule *rule, const char *attribute,
                          TypeId member) {
    Arena *arena = checker->arena;
    const char *name = policy_name(checker->analysis->policy, member);
    Locations places = grants_of_membership(checker->analysis->grants, attribute, member);
    Draft draft = {
        .finding = {.rule = rule,
                    .domain = name,
                    .attribute = attribute,
                    .headline = format(arena, "%s is a member of %s", name, attribute),
                    .fix = format(arena,
                                  "take %s out of %s, then remove the access that the neverallow "
                                  "rule reports for it",
                                  name, attribute),
                    .where = places.count ? places.items[0]
                                          : location_at(checker->device->policy.file, 0)}};
    draft.partition = draft.finding.where.file->partition;
    draft.refusers = build_refuses(checker->device, attribute) ? REFUSED_BY_BUILD : 0;
    if (!draft.refusers && is_debug_only(checker->device, attribute, name))
        draft.finding.cause = "debug-only";
    EACH (place, places)
        finding_relate(arena, &draft.finding, "also added here", *place, false);
    checker_report(checker, &draft);
}

const char *check_treble_violators(Checker *checker, const Rule *rule) {
    Resolver *resolver = checker->analysis->resolver;
    EACH (attribute, rule->attributes)
        if (policy_find_type(checker->analysis->policy, *attribute) == NO_ID)
            EACH_BIT (member, resolver_named(resolver, *attribute))
                report_member(checker, rule, *attribute, member);
    return NULL;
}
