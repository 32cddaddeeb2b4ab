#include "checks/assertion_files.h"

#include "base/android.h"
#include "checks/assertion_finding.h"
#include "statements/missing_names.h"

bool assertion_applies(const MarkedAssertion *assertion, const Facts *facts) {
    const bool holds[MARKER_COUNT] = {
        [MARKER_TREBLE] = facts->launch_api >= ANDROID_8_1 && facts->is_treble,
        [MARKER_COMPATIBLE_PROPERTY] = facts->actionable_triggers,
        [MARKER_LAUNCHING_WITH_R] = facts->launch_api >= ANDROID_11,
        [MARKER_LAUNCHING_WITH_S] = facts->launch_api >= ANDROID_12,
        [MARKER_PHYSICAL_DEVICE] = !facts->is_virtual,
        [MARKER_USER_BUILD] = !facts->is_debuggable,
    };
    unsigned markers = 0;
    for (unsigned marker = 0; marker < MARKER_COUNT; marker++)
        markers |= (unsigned)holds[marker] << marker;
    return !(assertion->markers & ~markers);
}

static void check_assertion_file(Checker *checker, Grants *grants, const Rule *rule,
                                 const AssertionFile *file) {
    Arena *arena = checker->arena;
    /* CTS runs on a user build, and a platform's assertions are made for one. */
    const DevicePolicy *user_policy = checker->device->user_policy;
    bool takes_user_policy =
        user_policy && file->assertions.items[0].statement.where.file->is_platform;
    if (takes_user_policy)
        grants = grants_new(arena, user_policy);
    const DevicePolicy *loaded = grants_policy(grants);
    /* CTS sees only the binary policy, and passes over neverallowxperm. */
    Resolver *resolver = file->is_whole_policy && !takes_user_policy
                             ? resolver_for_binary(loaded->resolver, loaded->was_compiled)
                             : loaded->resolver;
    AssertionFileSummary summary = {.path = file->file->path};
    Map seen = {0};
    EACH (assertion, file->assertions) {
        if (!assertion_applies(assertion, &checker->device->facts)) {
            summary.gated_off++;
        } else if ((file->is_whole_policy && assertion->statement.access->extended) ||
                   !checker_try_assertion(checker, grants, resolver, rule, &assertion->statement)) {
            summary.passed_over++;
        } else {
            summary.ran++;
            MissingNames missing = resolver_missing(resolver, &assertion->statement);
            EACH (name, missing)
                if (map_add(arena, &seen, name->name))
                    PUSH(arena, summary.missing_names, name->name);
        }
    }
    strings_sort(&summary.missing_names);
    PUSH(arena, checker->result->assertion_files, summary);
    EACH (marker, file->unknown_markers)
        PUSH(arena, checker->result->notices,
             format(arena, "%s: the marker BEGIN_%s is unknown, so its rules were checked",
                    summary.path, *marker));
}

const char *check_assertion_files(Checker *checker, const Rule *rule) {
    const CheckRequest *request = checker->request;
    if (!request->assertion_files.count)
        return checker_nothing_to_check(checker, "no --rules file", "no --rules file given");
    Grants *grants = request->system_policy ? grants_new(checker->arena, request->system_policy)
                                            : checker->analysis->grants;
    if (request->system_policy)
        PUSH(checker->arena, checker->result->notices,
             format(checker->arena,
                    "the vendor policy is older than the system's, so --rules checks only the "
                    "system side, as CTS does%s",
                    checker->device->facts.vendor_api >= ANDROID_15
                        ? "; CTS also tests such a vendor against its own version's frozen policy, "
                          "which is not done here"
                        : ""));
    EACH (file, request->assertion_files)
        check_assertion_file(checker, grants, rule, *file);
    return NULL;
}
