/* Answers a denial by giving its objects types of their own. */
#pragma once

#include "denials/question.h"

typedef struct {
    PolicyLines lines;
    bool is_possible;  /* for every object: no rule, assertion or constraint stands in the way */
    bool is_complete;  /* the log names every object well enough to label it */
    bool is_labelled;  /* the policy labels every object already, and the log is older */
    bool is_forbidden; /* a type of its own would break something too */
    bool has_new_type;
} Relabelling;

/* Without `may_declare`, only types that the policy has are used. */
Relabelling plan_own_types(Question *question, bool may_declare);
