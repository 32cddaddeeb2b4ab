/* Another program: where it is, and what it needs in order to run. */
#pragma once

#include "base/text.h"

typedef struct {
    const char *name;    /* on PATH, or a path */
    const char *package; /* what to install if it is missing */
    /* The real paths of the folders that it may read. NULL for a program that has no walls. */
    const Strings *input_folders;
    Strings
        *notices; /* optional: hears when it goes on after the walls have refused it something */
} Program;

/* The file that the name stands for, or NULL if PATH has none. */
const char *program_find(Arena *arena, const char *name);

/* What the program at `path` and the system's programs must read, as real paths. */
Strings program_needs(Arena *arena, const char *path);

/* The variables of ours that can hold no secret, as NAME=VALUE. */
Strings program_environment(Arena *arena);

/* If the program is a script: the variables that it uses, and that are set here but not for it. */
Strings program_withheld_variables(Arena *arena, const char *name);

/* Whether a real path is too wide to count as input: it holds the home folder, or all users share
 * it. */
bool is_shared_or_home(Arena *arena, const char *folder);
