/* Adds a final newline, or saves a file with LF line endings and no byte-order mark. */
#pragma once

#include "fixes/planner.h"

PlanFix plan_line_endings;

/* The same for the file of an error that stops the build. */
void plan_plain_text(Arena *arena, Fix *fix, Location where);
