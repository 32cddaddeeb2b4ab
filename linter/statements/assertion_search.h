/* Finds what breaks one assertion. */
#pragma once

#include "statements/resolver.h"

/* Appends what the policy allows and the assertion forbids, on `only_targets` if that is not NULL.
 * Fails past the limit on findings. */
bool resolver_violations(Resolver *resolver, const AccessStatement *assertion,
                         const Bitset *only_targets, Violations *found);
