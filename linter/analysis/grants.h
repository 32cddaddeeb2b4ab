/* Finds the statements behind an access or a membership, nearest to the device's own files first.
 */
#pragma once

#include "device/device_policy.h"

typedef struct Grants Grants;
typedef LIST(const AccessStatement *) GrantList;
typedef LIST(Location) Locations;

Grants *grants_new(Arena *arena, const DevicePolicy *loaded);
const DevicePolicy *grants_policy(const Grants *grants);

/* Narrows the search to one assertion's violations; call it before asking about any of them. */
void grants_focus(Grants *grants, const Violation *violations, size_t count);

/* For a broken neverallowx these are the allowx rules, or if there are none, the allow rules. The
 * list lasts until the next call. */
GrantList grants_of(Grants *grants, const AccessStatement *assertion, const Violation *violation);

Locations grants_of_membership(Grants *grants, const char *attribute, TypeId member);

/* Orders statements: the lower, the nearer. */
int64_t grants_distance(Grants *grants, const AccessStatement *grant);
