/* Every file that can name a type, whether this build reads it or not: those of the repository,
 * and those of the build's other policy folders, less the platform's. */
#pragma once

#include "fixes/planner.h"

typedef enum { NAMES_NO_TYPES, POLICY_TEXT, LABELS_TEXT, MAKEFILE_TEXT } TextKind;

TextKind text_kind(const char *path);

/* NULL, with the fix refused, if they cannot all be read. */
const Files *nearby_files(Planner *planner, Fix *fix);
