/* The lines that answer a denial, for `why --patch`. */
#pragma once

#include "advice/object_place.h"
#include "advice/policy_line.h"
#include "queries/answer.h"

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
