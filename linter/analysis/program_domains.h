/* The domains in which a device's scripts, programs and apps run. */
#pragma once

#include "analysis/analysis.h"

/* The file_contexts entry of a program, or NULL. */
const Label *program_label(Analysis *analysis, const char *path);

/* The domain that a process of `parent` enters when it starts the program, or NO_ID. */
TypeId program_transition(Analysis *analysis, TypeId parent, const char *path);

/* For each of the code's programs, the domains in which it surely runs. There may be none. */
Bitset **program_domains(Analysis *analysis);
