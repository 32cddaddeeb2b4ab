/* The paths from which domains start, and the rows of rules that they fall under. */
#pragma once

#include "analysis/analysis.h"

typedef struct {
    TypeId domain;
    const Label *label;
} Executable;

typedef LIST(Executable) Executables;

/* By domain. App domains have none, as zygote starts them. */
Executables executables_find(Analysis *analysis);

/* Whether the entry reaches one of the prefixes, as that Android version's tests see it. */
bool label_reaches(Analysis *analysis, const Label *label, const Strings *prefixes, int sdk);
bool demand_covers_executable(Analysis *analysis, const PathDemand *demand,
                              const Executable *executable, int sdk);

/* Whether a file_contexts entry lies under the prefix, other than one for a wider folder. */
bool has_own_label(Analysis *analysis, const char *prefix);
