/* Whether the logged levels let an access through, once a rule allows it. */
#pragma once

#include "denials/question.h"

#define TRUSTED_OBJECT "mlstrustedobject"
#define TRUSTED_SUBJECT "mlstrustedsubject"

/* The permissions that a constraint would still deny. The target is `planned`, unless that is NULL.
 * `trust` is NULL, or one of the two attributes above, for the target or the source to gain. */
Strings denied_by_constraints(Question *question, const Violation *access,
                              const PlannedType *planned, const char *trust);
