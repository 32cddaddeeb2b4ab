/* m4 and checkpolicy, and the folders that are their input. */
#pragma once

#include "base/process.h"
#include "checkout/source_folders.h"

typedef struct {
    const char *m4, *checkpolicy; /* NULL: the one on PATH */
    const char *config_folder;    /* NULL: there is no configuration */
} ProgramChoice;

typedef struct {
    Program m4, checkpolicy;
} BuildPrograms;

/* `top` may be NULL. Adds a notice if this machine cannot hold the walls around them. */
const BuildPrograms *programs_choose(const ProgramChoice *choice, const SourceFolders *all,
                                     const char *top, Strings *notices);

/* Whether the file, with the tree's links followed, lies in a folder that the program may read. */
bool program_may_read(const Program *program, Tree *tree, const char *path);

/* The same, or it is policy in a repository that is linked into the input. */
bool program_may_include(const Program *program, Tree *tree, const char *path);

/* Runs checkpolicy on the text. False if it could not run. Else `output` is the CIL or the binary
 * policy, or NULL if it refused the text; then `errors` says why. */
bool checkpolicy_run(Run *run, const Program *checkpolicy, Span text, bool wants_cil, File **output,
                     const char **errors);

/* For a program that has failed: a line that says what to install if it is too old, or that tells
 * of its walls; or "". */
const char *m4_age_advice(Arena *arena, const Program *m4);
const char *checkpolicy_age_advice(Arena *arena, const Program *checkpolicy);
