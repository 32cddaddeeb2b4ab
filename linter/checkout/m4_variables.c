#include "checkout/m4_variables.h"

#include "base/android.h"
#include "checkout/defines.h"
#include "checkout/release_flags.h"
#include "checkout/source_words.h"

typedef struct {
    const BuildSettings *settings;
    const Files *sources;
    Arena *arena;
    M4Variables variables;
} Derivation;

static const char BY_DEFAULT[] = "the build's default";

static void put(Arena *arena, M4Variables *variables, M4Variable given) {
    EACH (variable, *variables) {
        if (equal(variable->name, given.name)) {
            *variable = given;
            return;
        }
    }
    PUSH(arena, *variables, given);
}

static void set(Derivation *derivation, const char *name, const char *value, const char *origin) {
    put(derivation->arena, &derivation->variables, (M4Variable){name, value, origin, false});
}

static void set_pair(Derivation *derivation, const char *pair, const char *origin) {
    size_t length = strcspn(pair, "=");
    set(derivation, arena_strndup(derivation->arena, pair, length),
        pair + length + (pair[length] == '='), origin);
}

/* The build hands these to a shell, which takes off one layer of quoting. */
static void add_board_defines(Derivation *derivation) {
    Arena *arena = derivation->arena;
    const BuildVariable *defines = board_find(derivation->settings->board, "BOARD_SEPOLICY_M4DEFS");
    if (!defines)
        return;
    Text word = {.arena = arena};
    char quote = 0;
    for (const char *at = defines->value;; at++) {
        if (!*at || (is_space(*at) && !quote)) {
            if (word.length)
                set_pair(derivation, word.data, defines->name);
            word = (Text){.arena = arena};
            if (!*at)
                return;
        } else if (*at == quote || (!quote && strchr("\"'", *at))) {
            quote = (char)(quote ? 0 : *at);
        } else {
            at += *at == '\\' && quote != '\'' && at[1];
            text_append(&word, at, 1);
        }
    }
}

/* How a switch for m4 follows from the makefiles. The first make variable that is set decides. */
typedef struct {
    const char *name;
    int since;
    const char *variables[2];
    bool is_inverted;
    bool by_default;
    int from_launch; /* with none set, it is on from this launch level; 0: see `by_default` */
} SwitchRule;

static const SwitchRule SWITCHES[] = {
    {"target_with_dexpreopt", 0, {"WITH_DEXPREOPT"}, .by_default = true},
    {"target_full_treble",
     0,
     {"PRODUCT_SEPOLICY_SPLIT_OVERRIDE", "PRODUCT_FULL_TREBLE_OVERRIDE"},
     .from_launch = ANDROID_8},
    {"target_compatible_property",
     ANDROID_9,
     {"PRODUCT_COMPATIBLE_PROPERTY_OVERRIDE"},
     .from_launch = ANDROID_9},
    {"target_with_native_coverage",
     ANDROID_10,
     {"CLANG_COVERAGE", "NATIVE_COVERAGE"},
     .by_default = false},
    {"target_exclude_build_test", ANDROID_10, .by_default = false},
    {"target_treble_sysprop_neverallow",
     ANDROID_11,
     {"BUILD_BROKEN_TREBLE_SYSPROP_NEVERALLOW"},
     true,
     .by_default = true},
    {"target_requires_insecure_execmem_for_swiftshader",
     ANDROID_11,
     {"PRODUCT_REQUIRES_INSECURE_EXECMEM_FOR_SWIFTSHADER"},
     .by_default = false},
    {"target_enforce_sysprop_owner",
     ANDROID_12,
     {"BUILD_BROKEN_ENFORCE_SYSPROP_OWNER"},
     true,
     .by_default = true},
    {"target_enforce_debugfs_restriction",
     ANDROID_12,
     {"PRODUCT_SET_DEBUGFS_RESTRICTIONS"},
     .from_launch = ANDROID_12},
    {"target_recovery", ANDROID_13, .by_default = false},
};

static const char *truth(bool value) {
    return value ? "true" : "false";
}

static const char *launch_origin(const BuildSettings *settings) {
    if (settings->launch_api)
        return format(settings->arena, "launch level %d", settings->launch_api);
    return setting_launched_since(settings, ANDROID_NEWEST)
               ? "the launch level is unknown"
               : "PRODUCT_SHIPPING_API_LEVEL is not set";
}

/* A ROM may have taken a switch over from a later release. */
static void add_switch(Derivation *derivation, const SwitchRule *rule) {
    const BuildSettings *settings = derivation->settings;
    if (settings->release->sdk < rule->since && !find_word(derivation->sources, rule->name).file)
        return;
    for (size_t i = 0; i < COUNT_OF(rule->variables) && rule->variables[i]; i++) {
        BuildVariable variable = setting_find(settings, rule->variables[i]);
        if (variable.value) {
            set(derivation, rule->name, truth(equal(variable.value, "true") != rule->is_inverted),
                setting_describe(settings, variable));
            return;
        }
    }
    if (rule->from_launch)
        set(derivation, rule->name, truth(setting_launched_since(settings, rule->from_launch)),
            launch_origin(settings));
    else
        set(derivation, rule->name, truth(rule->by_default), BY_DEFAULT);
}

static void add_copy(Derivation *derivation, const char *name, const char *source,
                     const char *otherwise) {
    BuildVariable variable = setting_find(derivation->settings, source);
    if (variable.value)
        set(derivation, name, variable.value, setting_describe(derivation->settings, variable));
    else
        set(derivation, name, otherwise, "treble-lint's default");
}

static void add_asan(Derivation *derivation) {
    BuildVariable sanitizers = setting_find(derivation->settings, "SANITIZE_TARGET");
    Strings words = split(derivation->arena, or_empty(sanitizers.value), ' ');
    set(derivation, "target_with_asan", truth(strings_contain(&words, "address")),
        sanitizers.value ? setting_describe(derivation->settings, sanitizers) : BY_DEFAULT);
}

/* A board's own BOARD_API_LEVEL is an SDK level, and counts only before the dated levels. */
static void add_board_api_level(Derivation *derivation) {
    static const char *const names[] = {"BOARD_API_LEVEL", "RELEASE_BOARD_API_LEVEL"};
    const BuildSettings *settings = derivation->settings;
    set(derivation, "target_board_api_level", settings->release->board_api_level,
        "the platform's own level");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        BuildVariable level = setting_find(settings, names[i]);
        if (level.value && strlen(level.value) == strlen("202404") &&
            parse_count(level.value, &(int){0}))
            set(derivation, "target_board_api_level", level.value,
                setting_describe(settings, level));
    }
}

static void add_release_flags(Derivation *derivation, const Strings *flags) {
    const BuildSettings *settings = derivation->settings;
    EACH (name, *flags) {
        BuildVariable flag = setting_find(settings, *name);
        put(derivation->arena, &derivation->variables,
            (M4Variable){format(derivation->arena, FLAG_PREFIX "%s", *name),
                         truth(equal(or_empty(flag.value), "true")),
                         flag.value ? setting_describe(settings, flag) : "no release turns it on",
                         !flag.value && !settings->board->knows_release});
    }
}

M4Variables m4_variables_derive(const BuildSettings *settings, const Files *sources) {
    const Release *release = settings->release;
    Derivation derivation = {settings, sources, settings->arena, {0}};
    add_board_defines(&derivation);
    set(&derivation, "mls_num_sens", "1", BY_DEFAULT);
    set(&derivation, "mls_num_cats", "1024", BY_DEFAULT);
    add_copy(&derivation, "target_arch", "TARGET_ARCH", "arm64");
    add_copy(&derivation, "target_build_variant", "TARGET_BUILD_VARIANT", "user");
    if (settings->variant)
        set(&derivation, "target_build_variant", settings->variant, "given as the variant");
    add_asan(&derivation);
    for (size_t i = 0; i < COUNT_OF(SWITCHES); i++)
        add_switch(&derivation, &SWITCHES[i]);
    if (release->sdk >= ANDROID_12)
        set(&derivation, "target_compatible_property", "true", "always, from Android 12");
    if (release->has_flags)
        set(&derivation, "target_full_treble", "true", "always, from Android 14 QPR2");
    if (release->sdk >= ANDROID_15 || find_word(sources, "target_board_api_level").file)
        add_board_api_level(&derivation);
    Strings flags = release_flags_used(settings->arena, sources);
    add_release_flags(&derivation, &flags);
    /* A flag's own name must stay no macro, or is_flag_enabled() would be given its value. */
    EACH (define, *settings->defines)
        if (!strings_contain(&flags,
                             arena_strndup(settings->arena, *define, strcspn(*define, "="))))
            set_pair(&derivation, *define, "given as a define");
    return derivation.variables;
}

M4Variables m4_variables_with(Arena *arena, const M4Variables *variables, M4Variable changed) {
    M4Variables copy = {0};
    EACH (variable, *variables)
        PUSH(arena, copy, *variable);
    put(arena, &copy, changed);
    return copy;
}

const char *m4_variable_value(const M4Variables *variables, const char *name) {
    EACH (variable, *variables)
        if (equal(variable->name, name))
            return variable->value;
    return "";
}

static Strings as_defines(Arena *arena, const M4Variables *variables, bool is_for_contexts) {
    Strings defines = {0};
    EACH (variable, *variables)
        if (!is_for_contexts || table_index(BUILD_M4_NAMES, variable->name) < 0 ||
            equal(variable->name, "target_board_api_level"))
            PUSH(arena, defines, format(arena, "%s=%s", variable->name, variable->value));
    return defines;
}

Strings m4_policy_defines(Arena *arena, const M4Variables *variables) {
    return as_defines(arena, variables, false);
}

Strings m4_contexts_defines(Arena *arena, const M4Variables *variables) {
    return as_defines(arena, variables, true);
}
