/* The names by which Android finds the files of a policy. */
#pragma once

#include <stdbool.h>

/* What m4 is given to make a policy, in the build's order. */
extern const char *const POLICY_FILE_ORDER[];

/* The pattern is a name, or `*` and an ending. As in make, `*` does not match a hidden file. */
bool file_name_matches(const char *pattern, const char *name);

/* Whether a file of this name can be part of any input. */
bool is_policy_file_name(const char *path);

/* Whether the build takes a file of this name from a policy folder. */
bool is_policy_source_name(const char *name);
