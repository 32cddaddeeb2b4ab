/* The policies that a build makes from one set of sources. */
#pragma once

#include "checkout/sources.h"

typedef struct OtherPolicies OtherPolicies;

Recipe recipe_of_device(const Sources *sources);

/* Starts work on the others, as far as the request asks for them. */
OtherPolicies *other_policies_start(const Sources *sources);

/* Gives the device each one that may have a fault. One that does not compile is a remark, but in
 * the user variant it is the run's error. */
bool other_policies_finish(OtherPolicies *others);

/* In place of the last, for a run that only reads: has m4 ask for the files that only they include.
 */
void other_policies_read_includes(const OtherPolicies *others);
