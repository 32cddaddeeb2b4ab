/* Runs m4 over policy sources, as the build does. */
#pragma once

#include "base/program.h"
#include "checkout/m4_effects.h"
#include "files/tree.h"

/* What all the runs for one policy share. */
typedef struct {
    Tree *tree;
    const Program *program;
    const char *top; /* where the paths of include() start */
    bool ignores_warnings;
    Strings *notices; /* optional */

    Map marked_files; /* by the names that m4 knows them under, and writes in its `#line` marks */
    Map names;        /* the reverse, by address */
    Map digests, records; /* for m4_cache.c */
    bool has_reached_out; /* so some text depended on more than the files and the variables */
    bool has_run_command;
    Files included;
    Strings temporary_files; /* those of the names that lie on a disk */
} M4;

/* One run, with the output for each file apart. Each piece starts with its `#line` mark. `defines`
 * are NAME=VALUE, and a later one wins. */
bool m4_expand_each(M4 *m4, const Strings *defines, const Files *files, Spans *pieces);

/* The same. Gives each file's effect, or NULL on failure. */
const M4Effect *m4_expand_traced(M4 *m4, const Strings *defines, const Files *files, Spans *pieces);

/* The file's name in the marks of a piece. It is the same in every run. */
const char *m4_label(const M4 *m4, const File *file);

/* Lets `marked_files` find the file by its label. */
void m4_know_label(M4 *m4, const File *file);

/* A file of our own making, to go among the sources. */
const File *m4_text_file(Arena *arena, const char *text);
