/* What a reviewer would add to a verdict. */
#pragma once

#include "denials/question.h"

/* The denial that will come once this access is granted, and its line. */
void note_what_follows(Question *question, const Violation *access);

/* The line that only silences the denial. */
void note_dontaudit(Question *question);

/* Where the domain does not run as the policy at hand says. */
void note_domain(Question *question);
