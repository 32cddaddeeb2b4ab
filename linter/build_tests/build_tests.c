#include "build_tests/build_tests.h"

#include "base/android.h"
#include "base/path.h"
#include "build_tests/duplicate_properties.h"
#include "build_tests/freeze.h"
#include "build_tests/label_tests.h"
#include "build_tests/mappings.h"
#include "build_tests/signing_keys.h"
#include "build_tests/sysprop_api.h"

static const struct {
    const char *rule_id;
    BuildTest *run;
    DeviceNeeds needs;
} TESTS[] = {
    {"duplicate-property", test_duplicate_properties, NEEDS_PROPERTIES},
    {"frozen-policy", test_freeze, NEEDS_PROCESS_LABELS},
    {"compat-mapping", test_mappings, NEEDS_PROCESS_LABELS},
    {"service-without-fuzzer", test_fuzzer_bindings, NEEDS_PROCESS_LABELS},
    {"file-contexts-test-data", test_path_examples, NEEDS_PROCESS_LABELS},
    {"signing-keys", test_signing_keys, NEEDS_PROCESS_LABELS},
    {"sysprop-api", test_sysprop_api, NEEDS_PROCESS_LABELS},
};

static const char *find_top(Arena *arena, const Board *board, const char *platform) {
    if (board->top || !ends_with(path_real(arena, platform), "/system/sepolicy"))
        return board->top;
    return path_tidy(arena, path_join(arena, platform, "../.."));
}

bool build_tests_run(Tree *tree, const CheckoutRequest *request, const Board *board,
                     DeviceParts *parts) {
    Arena *arena = tree->run->arena;
    Device *device = parts->device;
    if (!parts->request->is_for_rules)
        return true;
    const char *platform = source_build_folders(arena, device->build, "platform").items[0];
    Tester tester = {arena,
                     tree,
                     device,
                     platform,
                     find_top(arena, board, platform),
                     release_find(tree, platform, parts->stated.sdk),
                     .cache = cache_open(arena, !request->has_no_cache),
                     .outcome = NEW(arena, BuildTests)};
    tester.settings = (BuildSettings){
        .arena = arena, .board = board, .release = &tester.release, .defines = &request->defines};
    tester.m4 = (M4){.tree = tree,
                     .program = device->build->m4,
                     .top = tester.top ? tester.top : ".",
                     .ignores_warnings = tester.release.sdk < ANDROID_10};
    device->build_tests = tester.outcome;
    for (size_t i = 0; i < COUNT_OF(TESTS) && !tree->run->error; i++) {
        if (parts->request->needs < TESTS[i].needs)
            continue;
        tester.rule_id = TESTS[i].rule_id;
        const char *reason = TESTS[i].run(&tester);
        if (reason)
            PUSH(arena, tester.outcome->not_run, {tester.rule_id, reason});
        else
            PUSH(arena, tester.outcome->ran, tester.rule_id);
    }
    return !tree->run->error;
}
