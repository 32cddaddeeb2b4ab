/* Tries a proposal against every rule and assertion, before anybody is told to add it. */
#pragma once

#include "advice/proposal.h"

typedef struct {
    const Rule *rule; /* NULL: an assertion of the device, or a name out of sight */
    const char *reason;
    const char *instead;
    Location where;
    const AccessStatement *assertion; /* or NULL */
} Refusal;

typedef LIST(Refusal) Refusals;
Refusals proposal_refusals(Analysis *analysis, const Proposal *proposal);

/* The domains that lack a property type and could be given it. */
Bitset *domains_that_may_be_given(Analysis *analysis, TypeId type, PropertyUse use);
