/* The lines that answer a denial, for `why --patch`. */
#pragma once

#include "advice/policy_line.h"
#include "queries/answer.h"

typedef struct {
    Record *record; /* of the answer */
    const char *domain;
    PolicyLines lines;
} Remedy;

typedef LIST(Remedy) Remedies;
