/* Adds an allowxperm line to a proposal, if the denied ioctl number needs one. */
#pragma once

#include "advice/proposal.h"

void proposal_add_ioctl(Analysis *analysis, Proposal *proposal, int ioctl_number);

/* Whether the policy's allowxperm rules keep this number out. */
bool ioctl_is_filtered_out(Analysis *analysis, const Violation *access, int ioctl_number);
