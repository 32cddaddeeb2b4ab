/* Runs m4 over policy sources, with the build's options and variables. */
#pragma once

#include "base/run.h"

typedef struct {
    Run *run;
    const char *program;
    Strings defines; /* NAME=VALUE; a later one wins */
    Map *sources;    /* filled with the files, by the names that m4 knows them under */
    bool ignores_warnings;
    bool separates_files; /* with a newline, as the build does for contexts */
} M4;

/* The `user` variant with every Treble guard on. */
Strings m4_default_defines(Arena *arena);

File *m4_expand(const M4 *m4, const Files *files, const char *output_name);
