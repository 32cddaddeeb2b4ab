/* Adds an allowxperm line to a proposal, if the denied ioctl number needs one. */
#pragma once

#include "advice/proposal.h"

void proposal_add_ioctl(Analysis *analysis, Proposal *proposal, int ioctl_number);

/* Whether the policy's allowxperm rules keep this number out. */
bool ioctl_is_filtered_out(Analysis *analysis, const Violation *access, int ioctl_number);

/* Whether a filter is in the way. A new type does not inherit the rules that let the number pass.
 */
bool ioctl_needs_rule(Analysis *analysis, const Violation *access, int ioctl_number,
                      bool is_for_new_type);
