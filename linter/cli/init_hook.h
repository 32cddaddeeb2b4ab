/* The git hook that `init --hook` installs. */
#pragma once

#include "base/run.h"

typedef struct {
    const char *path;
    const char *command; /* the line that runs treble-lint */
    bool is_shared;      /* with other repositories */
} Hook;

/* For a configuration in the working directory. Fails outside a git repository. */
bool hook_prepare(Run *run, Hook *hook);

/* A hook that is there already stays. Returns what to tell the user, or NULL on failure. */
const char *hook_install(Run *run, const Hook *hook);
