/* From what a log says was denied to the access that has to be granted. */
#pragma once

#include "denials/macro_proposal.h"
#include "denials/question.h"

/* For one object, or with NULL for all of the group. */
Violation logged_access(const Question *question, const DeniedObject *object);

/* The same, with the permissions that must follow. */
Wish wish_for(const Question *question, const DeniedObject *object);

/* Whether the rules let all of it through already. */
bool is_granted(const Question *question, const Violation *access);

/* Vendor policy cannot name a type that is private to the system side. */
bool is_private(const Analysis *analysis, TypeId type);
