/* Policy lines that would grant an access. */
#pragma once

#include "analysis/analysis.h"
#include "statements/planned_type.h"

typedef struct {
    Strings lines;              /* as one would write them in a .te file */
    Violations grants;          /* what they allow; the first is the point of it */
    int ioctl_number;           /* that an allowxperm line adds, or -1 */
    const PlannedType *planned; /* optional: the target */
} Proposal;

Proposal proposal_for_property(Analysis *analysis, TypeId domain, TypeId type, PropertyUse use);

/* The allow rule for what the policy lacks of the access. `planned` is optional. */
Proposal proposal_for_access(Analysis *analysis, const Violation *access,
                             const PlannedType *planned);

/* Both steps to init's property socket, as one alone leads only to the next denial. */
Proposal proposal_for_socket(Analysis *analysis, TypeId domain);

/* Whether a domain can open init's property socket at all. */
bool domain_reaches_property_socket(Analysis *analysis, TypeId domain);

/* "SOURCE TARGET:CLASS", as a rule writes it. */
const char *proposal_subject(Analysis *analysis, const Violation *access,
                             const PlannedType *planned);

/* By the allow rules alone. */
bool access_is_allowed(const Analysis *analysis, const Violation *access);
