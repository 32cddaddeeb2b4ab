#include "build_tests/platform_build.h"

#include "base/android.h"
#include "checkout/m4_variables.h"

/* Whether the line lies under `ifeq ($(SWITCH),true)`, and the switch is off. */
static bool is_switched_off(const Tester *tester, Location where) {
    static const char opening[] = "ifeq ($(";
    for (int depth = 0; --where.line;) {
        const char *line = span_copy(tester->arena, span_trim(file_line(where.file, where.line)));
        depth += starts_with(line, "endif");
        if (!starts_with(line, "if") || depth-- > 0)
            continue;
        if (!starts_with(line, opening) || !ends_with(line, "),true)") || strstr(line, "_FROZEN"))
            return false;
        line += strlen(opening);
        const char *name = arena_strndup(tester->arena, line, strcspn(line, ")"));
        const M4Variables *variables = &tester->device->build->variables;
        return equal(name, "PRODUCT_SEPOLICY_SPLIT")
                   ? equal(m4_variable_value(variables, "target_full_treble"), "false")
                   : !setting_is_true(&tester->settings, name);
    }
    return false;
}

/* As an item of a list, and not where the module is defined or explained. */
static bool lists_module(const Tester *tester, const File *file, const char *part) {
    static const char *const others[] = {"#",       "//",     "name:", "LOCAL_MODULE",
                                         "include", "$(eval", NULL};
    for (const char *at = file->data; (at = strstr(at, part)); at++) {
        Span line = span_trim(file_line(file, line_at(file, at)));
        bool is_listed = line.start[line.length - 1] != '{';
        for (const char *const *other = others; *other; other++)
            is_listed &= !span_starts_with(line, *other);
        if (is_listed && !is_switched_off(tester, location_of(file, at)))
            return true;
    }
    return false;
}

const char *platform_leaves_out(Tester *tester, const char *part) {
    const File *makefile = tester_read(tester, platform_path(tester, "Android.mk"));
    const File *file =
        makefile ? makefile : tester_read(tester, platform_path(tester, "Android.bp"));
    if (!file)
        return "the platform has no Android.mk or Android.bp to say if the build runs this test";
    return lists_module(tester, file, part)
               ? NULL
               : format(tester->arena, "%s does not run this test", file->path);
}

const char *platform_version(const Tester *tester) {
    const Release *release = &tester->release;
    if (release->sdk < ANDROID_15 &&
        !tester_has_folder(tester, platform_path(tester, "prebuilts/api/202404")))
        return format(tester->arena, "%d.0", release_sdk(tester->tree, tester->platform));
    const char *level =
        m4_variable_value(&tester->device->build->variables, "target_board_api_level");
    return *level ? level : release->board_api_level;
}

static int newest_first(const void *a, const void *b) {
    return COMPARE(policy_version_level(*(const char *const *)b),
                   policy_version_level(*(const char *const *)a));
}

Strings platform_older_versions(const Tester *tester) {
    const char *folder = platform_path(tester, "private/compat");
    Strings versions = {0};
    if (!tester_has_folder(tester, folder))
        return versions;
    int own = policy_version_level(platform_version(tester));
    Strings names = tester->tree->list(tester->tree, folder);
    EACH (name, names)
        if (policy_version_level(*name) && policy_version_level(*name) < own)
            PUSH(tester->arena, versions, *name);
    SORT(versions, newest_first);
    return versions;
}

const char *system_ext_folder_words(const Tester *tester, bool is_public) {
    const char *side = is_public ? "PUBLIC" : "PRIVATE";
    return tester->release.sdk >= ANDROID_12
               ? format(tester->arena, "a folder of SYSTEM_EXT_%s_SEPOLICY_DIRS", side)
               : format(tester->arena, "the folder BOARD_PLAT_%s_SEPOLICY_DIR", side);
}
