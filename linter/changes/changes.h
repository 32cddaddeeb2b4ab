/* All that differs between two versions of a device. */
#pragma once

#include "changes/access.h"
#include "changes/memberships.h"
#include "changes/relabelling.h"
#include "findings/result.h"

typedef struct {
    Analysis *analysis;
    const Result *result; /* NULL if the rules could not run */
    const char *no_result_reason;
} Judged;

typedef struct {
    Version old, new;
    bool has_every_class, has_findings;
    AccessChanges gained, lost;
    MembershipChanges joined, left;
    LabelChanges relabelled;
    Result new_findings, mended_findings;
    Skips skips; /* what was not compared */
    Strings notices;
} Differences;

const Differences *changes_find(const Judged *old, const Judged *new, bool has_every_class);
