/* From the packed form to a policy. */
#pragma once

#include "policy/policy.h"

/* The policy points into `packed`, and reorders a part of it. NULL if `packed` is not whole. */
Policy *policy_unpack(Arena *arena, Span packed);
