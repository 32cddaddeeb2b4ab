/* What every kind of fix is given. */
#pragma once

#include "config/config.h"
#include "fixes/fix.h"
#include "fixes/repository.h"

typedef struct {
    Arena *arena;
    Tree *tree;
    Analysis *analysis;
    const Config *config;
    const Findings *findings; /* all that are to be fixed */
    Repository repository;
    Strings own_files;   /* the configuration and the baseline */
    Files *policy_files; /* see `nearby_files` */
    const char *policy_files_trouble;
    Map folders_of_new_types;
} Planner;

/* `fix->cures` holds the findings, which share one cause. Adds the edits and the summary, or a
 * refusal; or does neither, if such findings have no fix. */
typedef void PlanFix(Planner *planner, Fix *fix);

/* An empty file if there is none yet. NULL if it cannot be read. */
const File *planner_read(Planner *planner, const char *path);

/* Where a type is declared, or nowhere. */
Location planner_declaration(const Planner *planner, const char *type);

/* Sets the fix's refusal, and is false, if the file must not be changed. */
bool planner_may_change(const Planner *planner, Fix *fix, const char *path);

/* The folder of that role which is in the repository and shares most of its path with `near`. */
const char *planner_nearest_folder(const Planner *planner, const char *role, const char *near);

/* Of the start of two paths. */
size_t shared_length(const char *a, const char *b);
