/* As `proposal_for_access`, with an allowxperm line where the denied ioctl number needs one. */
#pragma once

#include "advice/proposal.h"

Proposal proposal_for_ioctl(Analysis *analysis, const Violation *access, int ioctl_number);
