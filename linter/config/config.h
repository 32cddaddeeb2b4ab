/* .treble-lint.yaml */
#pragma once

#include "findings/waivers.h"
#include "input/request.h"

#define CONFIG_NAME ".treble-lint.yaml"

typedef enum { FAIL_ON_NOTE = SEVERITY_NOTE, FAIL_ON_WARNING, FAIL_ON_ERROR, FAIL_ON_NEVER } FailOn;

extern const char *const FAIL_ON_NAMES[]; /* from FAIL_ON_NOTE on */

typedef struct {
    const char *path;
    Location where;
} ConfiguredPath;

typedef struct {
    const char *path; /* NULL: there is no file */
    Rules rules;      /* the built-in ones, then the user's */
    Waivers waivers;
    InputRequest input;
    Strings assertion_files;
    const char *baseline, *source_root;
    FailOn fail_on;
    bool checks_all;

    LIST(ConfiguredPath) paths; /* all that it names */

    /* Paths that name an unset variable. That is an error only once such a path is needed. */
    Map unresolved_paths;
} Config;

/* With no file, this gives the defaults. Severity overrides are noted in the rules themselves. */
Config *config_load(Run *run, ExprPool *pool, const Rules *built_in, const File *file);

/* Fails if the path is one of `unresolved_paths`. */
bool config_check_path(Run *run, const Config *config, const char *path);

/* If the run's error is about a path that the configuration names, adds the line that does. */
void config_locate_error(Run *run, const Config *config);

bool is_define(const char *text);
