/* Fixes worked out from the policy. None advises a rule that a check would refuse. */
#pragma once

#include "check/checker.h"

typedef enum { WANTS_TO_READ, WANTS_TO_SET } PropertyUse;

/* Runs the advice that a rule's record names. */
void advice_apply(Checker *checker, const char *name, Draft *draft);

const char *advice_for_assertion(Checker *checker, const char *domain, const char *type);
const char *advice_for_vendor_init(Checker *checker, const char *type, PropertyUse use);

/* For a name that falls to one of the two catch-all labels; else NULL. */
const char *advice_for_unlabelled(Checker *checker, const char *type, bool is_for_vendor);

/* "system", "vendor", or NULL when nothing tells. */
const char *type_owner(Checker *checker, const char *type);
