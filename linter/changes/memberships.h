/* The members that one version has, and the other lacks, in the attributes that place a type on a
 * side or exempt it from a rule. */
#pragma once

#include "changes/cause.h"

typedef struct {
    const char *type, *attribute;
    bool crosses_boundary; /* false for a domain that is simply new, or gone */
    const Cause *cause;

    /* For a domain that changes sides: what it could use before too, and now uses from across. */
    Strings sets_across, reads_across;
} MembershipChange;

typedef LIST(MembershipChange) MembershipChanges;

/* Attributes that cannot be compared go to `skips`. */
MembershipChanges memberships_only_in(const Version *version, Skips *skips);
