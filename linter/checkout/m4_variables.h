/* The variables that each release's build gives to m4, and where their values come from. */
#pragma once

#include "checkout/build_settings.h"
#include "device/source_build.h"

/* A later one outranks an earlier one of its name. `sources` tell which release flags matter. */
M4Variables m4_variables_derive(const BuildSettings *settings, const Files *sources);

/* A copy in which one variable is changed or added. */
M4Variables m4_variables_with(Arena *arena, const M4Variables *variables, M4Variable changed);

const char *m4_variable_value(const M4Variables *variables, const char *name);

/* As NAME=VALUE. Contexts files get the board's variables and the flags, but not the policy's. */
Strings m4_policy_defines(Arena *arena, const M4Variables *variables);
Strings m4_contexts_defines(Arena *arena, const M4Variables *variables);
