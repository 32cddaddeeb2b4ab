/* From libsepol's trees to the packed form, in the child process. */
#pragma once

#include "base/text.h"

struct policydb;

/* False if the policy refers to things that it does not define. */
bool policy_pack(Arena *arena, struct policydb *database, Text *packed);
