#include "checkout/refused_switches.h"

#include "base/android.h"

static void note(const BuildSettings *settings, BuildVariable variable, const char *reason,
                 bool is_refused, SourceBuild *build) {
    Arena *arena = settings->arena;
    if (variable.where.file)
        PUSH(arena, build->remarks,
             {"refused-switch", variable.name,
              format(arena, "%s is '%s', which %s", variable.name, variable.value, reason),
              "delete this line, and fix what the switch hid", is_refused, variable.where});
}

static void note_obsolete_folders(const BuildSettings *settings, SourceBuild *build) {
    static const char *const sides[] = {"PUBLIC", "PRIVATE"};
    Arena *arena = settings->arena;
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        BuildVariable variable =
            setting_find(settings, format(arena, "BOARD_PLAT_%s_SEPOLICY_DIR", sides[i]));
        if (variable.value && variable.where.file)
            PUSH(arena, build->remarks,
                 {"refused-switch", variable.name,
                  format(arena,
                         "the build refuses %s from Android 14, so its folders are not checked",
                         variable.name),
                  format(arena, "rename it to SYSTEM_EXT_%s_SEPOLICY_DIRS", sides[i]), true,
                  variable.where});
    }
}

void note_refused_switches(const BuildSettings *settings, SourceBuild *build) {
    static const struct {
        const char *name;
        int since;
    } broken[] = {{"BUILD_BROKEN_TREBLE_SYSPROP_NEVERALLOW", ANDROID_11},
                  {"BUILD_BROKEN_ENFORCE_SYSPROP_OWNER", ANDROID_12}};
    int sdk = settings->release->sdk;
    for (size_t i = 0; i < COUNT_OF(broken); i++) {
        BuildVariable variable = setting_find(settings, broken[i].name);
        /* Android 16's system/sepolicy no longer has this check. */
        if (variable.value && sdk >= broken[i].since && sdk < ANDROID_16 &&
            settings->launch_api >= broken[i].since)
            note(settings, variable,
                 format(settings->arena, "the build refuses from launch level %d", broken[i].since),
                 true, build);
    }
    BuildVariable override = setting_find(settings, "PRODUCT_COMPATIBLE_PROPERTY_OVERRIDE");
    if (sdk >= ANDROID_12 && equal(or_empty(override.value), "false"))
        note(settings, override, "the build refuses from Android 12", true, build);
    if (sdk >= ANDROID_14)
        note_obsolete_folders(settings, build);
    /* Such a tree is often built only for debugging, and `user` is just our default. */
    if (build->ignores_neverallows)
        note(settings, setting_find(settings, "SELINUX_IGNORE_NEVERALLOWS"), "a user build refuses",
             equal(or_empty(settings->variant), "user"), build);
}
