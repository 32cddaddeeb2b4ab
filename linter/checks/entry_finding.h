/* What the checks of property_contexts entries share. */
#pragma once

#include "checks/checker.h"

Draft draft_entry(Checker *checker, const Rule *rule, const ContextEntry *entry);

/* Names the finding's label, for a line that vendor_init may not carry out. */
void label_finding(Checker *checker, Finding *finding, ContextMatch match);

/* Why a rule on these partitions, one bit each, has nothing to check; or NULL. */
const char *no_contexts_reason(Checker *checker, unsigned partitions);
