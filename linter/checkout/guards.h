/* Tells which of the board's switches would lift an assertion. */
#pragma once

#include "checkout/build_settings.h"
#include "statements/statements.h"

/* m4 text that makes the platform's guard macros mark the assertions inside them. */
const char *guards_marking_text(Arena *arena);

/* Adds the assertions that stand in an ifelse() on a switch, with no macro around them. */
void guards_mark_conditions(Statements *statements);

/* What to tell of each guard, by its number; "" where this release has no switch for it. */
Strings guards_describe(const BuildSettings *settings);
