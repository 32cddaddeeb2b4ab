/* The lines that answer a denial, for `why --patch`. */
#pragma once

#include "denials/object_place.h"
#include "denials/policy_line.h"
#include "explain/answer.h"

/* What must hold once the lines are in. It goes by names, as ids change with the policy. */
typedef struct {
    const char *domain; /* optional: has the permissions on the type */
    const char *type, *class_name;
    Strings permissions;
    const ObjectPlace *place; /* optional: has the type */
} Outcome;

typedef LIST(Outcome) Outcomes;

typedef struct {
    Record *record; /* of the answer */
    PolicyLines lines;
    Outcomes outcomes;
} Remedy;

typedef LIST(Remedy) Remedies;
