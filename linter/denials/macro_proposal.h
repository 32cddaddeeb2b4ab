/* Picks the lines that a reviewer would want for an access: a macro where one fits and breaks
 * nothing, else the bare permissions. */
#pragma once

#include "advice/proposal.h"
#include "denials/macros.h"

typedef struct {
    Violation access;           /* with what must follow it; see `permissions_that_follow` */
    const PlannedType *planned; /* optional */
    int ioctl_number;           /* or -1 */
    bool is_shared;             /* other domains want to add this service too */
} Wish;

/* The kernel stops at the first permission that it denies. These it would ask for next, when a
 * process opens an object by its name. */
Permissions permissions_that_follow(const Policy *policy, const Violation *access);

/* If every wording is refused, this is the narrowest. */
Proposal proposal_for_wish(Macros *macros, const Wish *wish);
