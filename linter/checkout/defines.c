#include "checkout/defines.h"

#include "base/encoding.h"
#include "checkout/source_words.h"

#include <ctype.h>
#include <strings.h>

const char *const BUILD_M4_NAMES[] = {
    "mls_num_sens",
    "mls_num_cats",
    "target_arch",
    "target_board_api_level",
    "target_build_variant",
    /* The rest are switches. */
    "target_compatible_property",
    "target_enforce_debugfs_restriction",
    "target_enforce_sysprop_owner",
    "target_exclude_build_test",
    "target_full_treble",
    "target_recovery",
    "target_requires_insecure_execmem_for_swiftshader",
    "target_treble_sysprop_neverallow",
    "target_with_asan",
    "target_with_dexpreopt",
    "target_with_native_coverage",
    NULL,
};

static char *lower_case(Arena *arena, const char *text) {
    char *lower = arena_strdup(arena, text);
    for (char *at = lower; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return lower;
}

static bool is_switch(const char *name) {
    return table_index(BUILD_M4_NAMES, name) >
               table_index(BUILD_M4_NAMES, "target_build_variant") ||
           starts_with(name, FLAG_PREFIX) || starts_with(name, "BUILD_BROKEN_");
}

const char *define_as_meant(Arena *arena, const char *define) {
    const char *name = arena_strndup(arena, define, strcspn(define, "="));
    const char *value = define + strlen(name) + 1;
    const char *lower_value = lower_case(arena, value);
    if (table_index(BUILD_M4_NAMES, lower_case(arena, name)) >= 0)
        name = lower_case(arena, name);
    if (strncasecmp(name, FLAG_PREFIX, strlen(FLAG_PREFIX)) == 0)
        name = format(arena, FLAG_PREFIX "%s", name + strlen(FLAG_PREFIX));
    if (equal(name, "target_build_variant") ||
        (starts_with(name, "RELEASE_") && equal(lower_value, "true")))
        value = lower_value;
    else if (is_switch(name) &&
             table_index((const char *[]){"true", "yes", "on", "1", NULL}, lower_value) >= 0)
        value = "true";
    else if (is_switch(name) &&
             table_index((const char *[]){"false", "no", "off", "0", NULL}, lower_value) >= 0)
        value = "false";
    return format(arena, "%s=%s", name, value);
}

const char *define_find(const Strings *defines, const char *name) {
    const char *value = NULL;
    EACH (define, *defines)
        if (starts_with(*define, name) && (*define)[strlen(name)] == '=')
            value = *define + strlen(name) + 1;
    return value;
}

static const char *value_fault(const char *name, const char *value) {
    if (equal(name, "target_build_variant"))
        return table_index((const char *[]){"user", "userdebug", "eng", NULL}, value) < 0
                   ? "user, userdebug or eng"
                   : NULL;
    if (equal(name, "target_board_api_level"))
        return parse_count(value, &(int){0}) ? NULL : "a level such as 202404";
    return is_switch(name) && table_index((const char *[]){"true", "false", "cts", NULL}, value) < 0
               ? "true or false"
               : NULL;
}

static bool is_unused(const char *name, const Files *sources) {
    if (strncasecmp(name, "target_", strlen("target_")) != 0 ||
        table_index(BUILD_M4_NAMES, name) >= 0 || equal(name, "TARGET_NO_RECOVERY"))
        return false;
    return !find_word(sources, starts_with(name, FLAG_PREFIX) ? name + strlen(FLAG_PREFIX) : name)
                .file &&
           !find_word(sources, name).file;
}

bool defines_check(Run *run, const Strings *defines, const Map *places, const Files *sources) {
    Arena *arena = run->arena;
    Strings known = table_strings(arena, BUILD_M4_NAMES);
    EACH (define, *defines) {
        const Location *place = map_get(places, *define);
        Location where = place ? *place : (Location){0};
        const char *name = arena_strndup(arena, *define, strcspn(*define, "="));
        const char *value = *define + strlen(name) + 1;
        if (value_fault(name, value))
            return FAIL_AT(run, where, "the m4 variable %s takes %s, not '%s'", name,
                           value_fault(name, value), excerpt(arena, span_of(value)));
        if (is_unused(name, sources))
            return FAIL_AT(run, where,
                           "no policy file uses the m4 variable %s, so it would change nothing%s",
                           name, did_you_mean_if_close(arena, lower_case(arena, name), &known));
    }
    return true;
}
