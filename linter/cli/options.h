/* The command line. */
#pragma once

#include "config/config.h"
#include "report/formats.h"

typedef enum { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER } ColorChoice;

/* Which commands take an option. */
enum {
    FOR_CHECK = 1,
    FOR_NEVERALLOW = 2,
    FOR_EXPLAIN = 4,
    FOR_WHY = 8,
    FOR_RULES = 16,
    FOR_INIT = 32,
    FOR_DIFF = 64,
    FOR_LINTS = FOR_CHECK | FOR_NEVERALLOW,
    FOR_DEVICES = FOR_LINTS | FOR_EXPLAIN | FOR_WHY | FOR_DIFF,
    FOR_ALL = FOR_DEVICES | FOR_RULES,
};

typedef struct {
    const char *command;
    Strings words; /* all of them, as typed */
    Strings operands, notices;
    InputRequest input;
    Strings selected, ignored, assertion_files;
    const char *config, *output, *baseline, *write_baseline, *source_root, *commit, *device_name;
    const Format *format;
    FailOn fail_on; /* 0: the configuration's */
    ColorChoice color;
    bool checks_all, is_staged, is_verbose, wants_hook, wants_help, wants_version;
    bool wants_patch, wants_fix, allows_unsafe_fixes;
    bool ignores_accepted; /* waivers and the baseline, for `why`: a test lab knows neither */
} Options;

bool options_parse(Run *run, unsigned command, int count, char **words, Options *options);
void options_print_help(unsigned command, FILE *out);
