/* Tells a platform's Android version from the names that its policy has. */
#pragma once

#include <stdbool.h>

typedef bool HasName(const void *policy, const char *name);

/* `marker` gets the name that told, or NULL for a policy older than Android 9. */
int version_by_markers(HasName *has, const void *policy, const char **marker);
