/* Every file that can name a type, whether this build reads it or not: those of the repository,
 * and those of the build's other policy folders, less the platform's. */
#pragma once

#include "fixes/planner.h"
#include "fixes/te_text.h"

typedef enum { NAMES_NO_TYPES, POLICY_TEXT, LABELS_TEXT, MAKEFILE_TEXT, SETTINGS_TEXT } TextKind;

TextKind text_kind(const char *path);

/* NULL, with the fix refused, if they cannot all be read. */
const Files *nearby_files(Planner *planner, Fix *fix);

/* The statements of their policy text that name this type. */
TeStatements nearby_statements(Planner *planner, Fix *fix, const char *type);
