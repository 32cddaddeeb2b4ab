/* The m4 variables that a user gives by hand. */
#pragma once

#include "base/run.h"

/* m4 knows a release flag by its name after this. */
#define FLAG_PREFIX "target_flag_"

/* The variables that the build gives to m4, less the release flags. */
extern const char *const BUILD_M4_NAMES[];

/* Spells NAME=VALUE as the policy's macros expect it: TARGET_BUILD_VARIANT is
 * target_build_variant, and `True` is `true`. Other defines stay as they are. */
const char *define_as_meant(Arena *arena, const char *define);

/* The value of the last define of this name, or NULL. */
const char *define_find(const Strings *defines, const char *name);

/* Fails on a value that the macros would silently read as "off", and on a `target_` name that
 * neither the build nor any of the files knows. `places` has a Location for some of the defines. */
bool defines_check(Run *run, const Strings *defines, const Map *places, const Files *sources);
