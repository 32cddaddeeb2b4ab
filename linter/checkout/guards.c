#include "checkout/guards.h"

#include "base/android.h"
#include "checkout/source_words.h"
#include "syntax/conf_reader.h"

typedef struct {
    const char *macro, *variable;
    const char *assignment;
    int last_launch_api; /* above it, the build or CTS does not accept the switch */
} Guard;

enum { NO_GUARD, FULL_TREBLE, COMPATIBLE_PROPERTY };

static const Guard GUARDS[] = {
    [FULL_TREBLE] = {"full_treble_only", "target_full_treble",
                     "PRODUCT_FULL_TREBLE_OVERRIDE := false", ANDROID_8},
    [COMPATIBLE_PROPERTY] = {"compatible_property_only", "target_compatible_property",
                             "PRODUCT_COMPATIBLE_PROPERTY_OVERRIDE := false", ANDROID_8_1},
    {"treble_sysprop_neverallow", "target_treble_sysprop_neverallow",
     "BUILD_BROKEN_TREBLE_SYSPROP_NEVERALLOW := true", ANDROID_10},
    {"enforce_sysprop_owner", "target_enforce_sysprop_owner",
     "BUILD_BROKEN_ENFORCE_SYSPROP_OWNER := true", ANDROID_11},
    {"enforce_debugfs_restriction", "target_enforce_debugfs_restriction",
     "PRODUCT_SET_DEBUGFS_RESTRICTIONS := false", ANDROID_11},
    {NULL, "target_requires_insecure_execmem_for_swiftshader",
     "PRODUCT_REQUIRES_INSECURE_EXECMEM_FOR_SWIFTSHADER := true", 0},
};

static void mark_macro(Text *text, const char *name, size_t number) {
    text_printf(text,
                "ifdef(`%s', `define(`unmarked_%s', defn(`%s'))define(`%s', "
                "`ifelse(index(`$1', `neverallow'), `-1', `unmarked_%s($@)', "
                "`\n" GUARD_MARK " %zu\nunmarked_%s($@)\n" GUARD_MARK "\n')')')",
                name, name, name, name, name, number, name);
}

const char *guards_marking_text(Arena *arena) {
    Text text = {.arena = arena};
    for (size_t i = FULL_TREBLE; i < COUNT_OF(GUARDS) && GUARDS[i].macro; i++)
        mark_macro(&text, GUARDS[i].macro, i);
    mark_macro(&text, "build_test_only", BUILD_TEST_GUARD);
    return text.data;
}

static bool is_in_condition(Location where, const char *variable) {
    const File *file = where.file;
    for (const char *at = file->data; (at = next_word(file, at, variable));) {
        uint32_t first = location_of(file, at).line;
        at = end_of_call(at);
        if (where.line >= first && where.line <= location_of(file, at).line)
            return true;
    }
    return false;
}

void guards_mark_conditions(Statements *statements) {
    for (size_t i = FULL_TREBLE; i < COUNT_OF(GUARDS); i++) {
        const File *file = NULL;
        bool names_variable = false;
        EACH (assertion, statements->assertions) {
            if (assertion->where.file != file)
                names_variable = strstr((file = assertion->where.file)->data, GUARDS[i].variable);
            if (names_variable && !assertion->guard &&
                is_in_condition(assertion->where, GUARDS[i].variable))
                assertion->guard = (uint8_t)i;
        }
    }
}

static const char *describe(const BuildSettings *settings, size_t number) {
    const Guard *guard = &GUARDS[number];
    if (number == NO_GUARD || (number == FULL_TREBLE && settings->release->has_flags) ||
        (number == COMPATIBLE_PROPERTY && settings->release->sdk >= ANDROID_12))
        return "";
    if (!guard->last_launch_api)
        return format(settings->arena, "%s would lift this assertion, but CTS refuses such a build",
                      guard->assignment);
    if (settings->launch_api && settings->launch_api <= guard->last_launch_api)
        return format(settings->arena, "%s would lift this assertion", guard->assignment);
    return format(settings->arena,
                  "%s would lift this assertion, but is accepted only up to launch level %d",
                  guard->assignment, guard->last_launch_api);
}

Strings guards_describe(const BuildSettings *settings) {
    Strings notes = {0};
    for (size_t i = 0; i < COUNT_OF(GUARDS); i++)
        PUSH(settings->arena, notes, describe(settings, i));
    return notes;
}
