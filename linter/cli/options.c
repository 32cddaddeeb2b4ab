#include "cli/options.h"

#include "base/android.h"
#include "checkout/defines.h"
#include "checkout/source_folders.h"

#include <stddef.h>

typedef struct Option Option;

typedef struct {
    Run *run;
    const Option *option;
    const char *value;
    void *field;
} Setting;

struct Option {
    const char *name, *argument;
    unsigned commands;
    bool (*set)(const Setting *setting);
    size_t offset;
    const char *help;
};

static bool refuse(const Setting *setting, const char *expected) {
    return FAIL(setting->run, "--%s takes %s, not '%s'", setting->option->name, expected,
                setting->value);
}

static bool set_flag(const Setting *setting) {
    *(bool *)setting->field = true;
    return true;
}

static bool set_string(const Setting *setting) {
    *(const char **)setting->field = setting->value;
    return true;
}

static bool set_level(const Setting *setting) {
    int *level = setting->field;
    return (parse_count(setting->value, level) && *level > 0) ||
           refuse(setting, "an API level such as 30");
}

static bool add_string(const Setting *setting) {
    PUSH(setting->run->arena, *(Strings *)setting->field, setting->value);
    return true;
}

static bool add_ids(const Setting *setting) {
    Strings ids = split(setting->run->arena, setting->value, ',');
    EACH (id, ids)
        PUSH(setting->run->arena, *(Strings *)setting->field,
             span_copy(setting->run->arena, span_trim(span_of(*id))));
    return ids.count || refuse(setting, "rule ids");
}

static bool add_define(const Setting *setting) {
    Arena *arena = setting->run->arena;
    if (!is_define(setting->value))
        return refuse(setting, "NAME=VALUE");
    PUSH(arena, *(Strings *)setting->field, define_as_meant(arena, setting->value));
    return true;
}

static int choose(const Setting *setting, const char *const *choices) {
    int choice = table_index(choices, setting->value);
    Strings names = table_strings(setting->run->arena, choices);
    if (choice < 0)
        refuse(setting,
               format(setting->run->arena, "one of %s", join(setting->run->arena, &names, ", ")));
    return choice;
}

static bool set_format(const Setting *setting) {
    Strings names = {0};
    for (const Format *format = FORMATS; format->name; format++)
        PUSH(setting->run->arena, names, format->name);
    PUSH(setting->run->arena, names, NULL);
    int choice = choose(setting, names.items);
    *(const Format **)setting->field = &FORMATS[choice < 0 ? 0 : choice];
    return choice >= 0;
}

static bool set_fail_on(const Setting *setting) {
    *(FailOn *)setting->field = (FailOn)(choose(setting, FAIL_ON_NAMES) + FAIL_ON_NOTE);
    return !setting->run->error;
}

static bool set_from(const Setting *setting) {
    *(PolicyChoice *)setting->field =
        (PolicyChoice)(choose(setting, POLICY_CHOICE_NAMES) + FROM_PRECOMPILED);
    return !setting->run->error;
}

static bool set_list(const Setting *setting) {
    Arena *arena = setting->run->arena;
    Strings words = split(arena, setting->value, ',');
    EACH (word, words)
        *word = span_copy(arena, span_trim(span_of(*word)));
    *(const char **)setting->field = join(arena, &words, ",");
    return (words.count && !strings_contain(&words, "")) ||
           refuse(setting, setting->option->argument);
}

static bool set_variants(const Setting *setting) {
    Strings variants = set_list(setting)
                           ? split(setting->run->arena, *(const char **)setting->field, ',')
                           : (Strings){0};
    EACH (variant, variants)
        choose(&(Setting){setting->run, setting->option, *variant, NULL}, BUILD_VARIANTS);
    return !setting->run->error;
}

static bool set_color(const Setting *setting) {
    *(ColorChoice *)setting->field =
        (ColorChoice)choose(setting, (const char *[]){"auto", "always", "never", NULL});
    return !setting->run->error;
}

static bool add_named(const Setting *setting, const char *const *names, bool needs_name) {
    Arena *arena = setting->run->arena;
    size_t length = strcspn(setting->value, "=/.");
    NamedPath named = {NULL, setting->value};
    if (setting->value[length] == '=')
        named =
            (NamedPath){arena_strndup(arena, setting->value, length), setting->value + length + 1};
    if ((named.name ? table_index(names, named.name) < 0 : needs_name) || !*named.path) {
        Strings known = table_strings(arena, names);
        return refuse(setting, format(arena, "%s, where the first is one of %s",
                                      setting->option->argument, join(arena, &known, ", ")));
    }
    PUSH(arena, *(NamedPaths *)setting->field, named);
    return true;
}

static bool add_partition(const Setting *setting) {
    return add_named(setting, MOUNT_NAMES, true);
}

static bool add_source(const Setting *setting) {
    return add_named(setting, SOURCE_ROLE_NAMES, true);
}

static bool add_partition_file(const Setting *setting) {
    return add_named(setting, PARTITION_NAMES, false);
}

#define AT(field) offsetof(Options, field)

static const Option OPTIONS[] = {
    {"product", "NAME,...", FOR_DEVICES, set_list, AT(input.makefiles.product),
     "products or lunch targets of this checkout"},
    {"all-products", NULL, FOR_DEVICES, set_flag, AT(input.has_all_products),
     "each product that reads a file of this repository"},
    {"product-makefile", "FILE", FOR_DEVICES | FOR_INIT, add_string,
     AT(input.makefiles.product_makefiles), "for a tree with no product, or one to add"},
    {"board-makefile", "FILE", FOR_DEVICES | FOR_INIT, add_string,
     AT(input.makefiles.board_makefiles), "the same for the board"},
    {"variant", "VARIANT,...", FOR_DEVICES | FOR_INIT, set_variants, AT(input.checkout.variant),
     "user (default), userdebug or eng"},
    {"partition", "NAME=DIR", FOR_DEVICES, add_partition, AT(input.dump.partitions),
     "take one partition from elsewhere"},
    {"from", "precompiled|cil", FOR_DEVICES, set_from, AT(input.device.from),
     "which policy (default: the one init boots)"},
    {"policy", "FILE", FOR_DEVICES, add_string, AT(input.loose.policies),
     "a binary policy, or (repeated) CIL files"},
    {"contexts", "[PARTITION=]FILE", FOR_DEVICES, add_partition_file, AT(input.loose.contexts),
     "a property_contexts file"},
    {"prop", "[PARTITION=]FILE", FOR_DEVICES, add_partition_file, AT(input.loose.prop_files),
     "a .prop file (default: vendor's)"},
    {"rc", "[PARTITION=]FILE", FOR_DEVICES, add_partition_file, AT(input.loose.rc_files),
     "an init script (default: vendor's)"},
    {"source", "ROLE=DIR", FOR_DEVICES, add_source, AT(input.checkout.sources),
     "a folder of policy sources"},
    {"define", "NAME=VALUE", FOR_DEVICES, add_define, AT(input.checkout.defines),
     "an m4 variable for the sources"},
    {"soong-variables", "FILE", FOR_DEVICES, set_string, AT(input.checkout.soong_variables),
     "take the source folders from the build"},
    {"no-cache", NULL, FOR_DEVICES, set_flag, AT(input.checkout.has_no_cache),
     "do not keep or use what was made from sources before"},
    {"sdk", "N", FOR_DEVICES, set_level, AT(input.device.sdk),
     "the Android version, as an SDK level"},
    {"launch-api", "N", FOR_DEVICES, set_level, AT(input.device.launch_api),
     "the level at which the device launched"},
    {"all", NULL, FOR_CHECK, set_flag, AT(checks_all),
     "also every assertion, and file, service and app labels"},
    {"all", NULL, FOR_DIFF, set_flag, AT(checks_all), "for diff: access of every class"},
    {"rules", "FILE", FOR_LINTS, add_string, AT(assertion_files),
     "CTS's assertions, or a platform's folder"},
    {"staged", NULL, FOR_LINTS | FOR_DIFF, set_flag, AT(is_staged),
     "report only what the staged changes add"},
    {"commit", "REV|A..B", FOR_LINTS | FOR_DIFF, set_string, AT(commit),
     "report only what the commit, or the range, adds"},
    {"select", "ID,...", FOR_LINTS | FOR_DIFF, add_ids, AT(selected), "run only these rules"},
    {"ignore", "ID,...", FOR_LINTS | FOR_DIFF, add_ids, AT(ignored), "leave these rules out"},
    {"fail-on", "LEVEL", FOR_LINTS, set_fail_on, AT(fail_on),
     "error (default), warning, note or never"},
    {"baseline", "FILE", FOR_LINTS, set_string, AT(baseline), "accept the findings listed there"},
    {"write-baseline", "FILE", FOR_LINTS, set_string, AT(write_baseline),
     "accept today's findings, and list them there"},
    {"patch", NULL, FOR_CHECK | FOR_WHY, set_flag, AT(wants_patch),
     "print the fixes as a diff, and change nothing"},
    {"fix", NULL, FOR_CHECK | FOR_WHY, set_flag, AT(wants_fix),
     "make the fixes, and report what is left"},
    {"unsafe-fixes", NULL, FOR_CHECK | FOR_WHY, set_flag, AT(allows_unsafe_fixes),
     "also those that change access or the boot"},
    {"device-name", "NAME", FOR_LINTS | FOR_DIFF, set_string, AT(device_name),
     "tells devices apart in reports and SARIF uploads"},
    {"source-root", "DIR", FOR_DEVICES, set_string, AT(source_root),
     "where review tools' paths and #line marks start"},
    {"hook", NULL, FOR_INIT, set_flag, AT(wants_hook), "also install the git hook"},
    {"config", "FILE", FOR_ALL, set_string, AT(config), "default: the nearest " CONFIG_NAME},
    {"format", "FORMAT", FOR_ALL, set_format, AT(format),
     "text, json; for findings also sarif, gitlab, github, markdown, html"},
    {"output", "FILE", FOR_ALL, set_string, AT(output),
     "write the report there, whole or not at all"},
    {"color", "auto|always|never", FOR_ALL, set_color, AT(color), "colour in the text report"},
    {"verbose", NULL, FOR_ALL, set_flag, AT(is_verbose), "list notes too, and shorten nothing"},
    {"help", NULL, FOR_ALL | FOR_INIT, set_flag, AT(wants_help), "show this help"},
    {"version", NULL, FOR_ALL | FOR_INIT, set_flag, AT(wants_version), "show the version"},
};

static const Option *find_option(Run *run, unsigned command, const char *word,
                                 const Options *options) {
    const char *typed = arena_strndup(run->arena, word, strcspn(word, "="));
    Strings known = {0};
    for (const Option *option = OPTIONS; option < OPTIONS + COUNT_OF(OPTIONS); option++) {
        const char *spelling = format(run->arena, "--%s", option->name);
        if (equal(typed, spelling) && option->commands & command)
            return option;
        PUSH(run->arena, known, spelling);
    }
    if (strings_contain(&known, typed))
        run_set_error(run, (Location){0}, "%s does not apply to the command '%s'", typed,
                      options->command);
    run_set_error(run, (Location){0}, "unknown option '%s'%s", typed,
                  did_you_mean(run->arena, typed, &known));
    return NULL;
}

static bool keeps_every_value(const Option *option) {
    return option->set == add_string || option->set == add_ids || option->set == add_define ||
           option->set == add_partition || option->set == add_source ||
           option->set == add_partition_file;
}

static void note_repeat(Arena *arena, const Option *option, const char *value, Map *given,
                        Options *options) {
    const char *earlier = map_get(given, option->name);
    if (earlier && value && !keeps_every_value(option) && !equal(earlier, value))
        PUSH(arena, options->notices,
             format(arena, "--%s was given twice, so '%s' counts and '%s' does not%s", option->name,
                    value, earlier,
                    option->set == set_list || option->set == set_variants
                        ? "; for both, put a comma between them"
                        : ""));
    map_put(arena, given, option->name, value);
}

bool options_parse(Run *run, unsigned command, int count, char **words, Options *options) {
    options->format = FORMATS;
    options->words = (Strings){.items = (const char **)words, .count = (size_t)count};
    bool has_ended = false;
    Map given = {0};
    for (int i = 0; i < count; i++) {
        const char *word = equal(words[i], "-h") && !has_ended ? "--help" : words[i];
        if (has_ended || word[0] != '-') {
            PUSH(run->arena, options->operands, word);
            continue;
        }
        if ((has_ended = equal(word, "--")))
            continue;
        const Option *option = find_option(run, command, word, options);
        if (!option)
            return false;
        const char *value = strchr(word, '=') ? strchr(word, '=') + 1 : NULL;
        if (!value && option->argument && i + 1 < count && !starts_with(words[i + 1], "--"))
            value = words[++i];
        if (option->argument ? !*or_empty(value) : value != NULL)
            return FAIL(run, "--%s takes %s", option->name,
                        option->argument ? option->argument : "no value");
        if (!option->set(&(Setting){run, option, value, (char *)options + option->offset}))
            return false;
        note_repeat(run->arena, option, value, &given, options);
    }
    return true;
}

void options_print_help(unsigned command, FILE *out) {
    enum { HELP_COLUMN = 32 };
    for (const Option *option = OPTIONS; option < OPTIONS + COUNT_OF(OPTIONS); option++) {
        if (!(option->commands & command))
            continue;
        int used = fprintf(out, "  --%s %s", option->name, or_empty(option->argument));
        fprintf(out, "%*s%s\n", HELP_COLUMN - used, "", option->help);
    }
}
