/* An impact is all the changes that have one cause. */
#pragma once

#include "changes/changes.h"

typedef LIST(const AccessChange *) AccessChangeList;
typedef LIST(const MembershipChange *) MembershipChangeList;

/* How much an impact matters to a reviewer, the most first. */
typedef enum { OPENS_BOUNDARY, CLOSES_BOUNDARY, WITHIN_A_SIDE, IMPACT_RANK_COUNT } ImpactRank;

typedef struct {
    const Cause *cause;
    ImpactRank rank;
    int weight; /* orders the impacts of one rank */
    AccessChangeList gained, lost;
    MembershipChangeList joined, left;
    LIST(const LabelChange *) relabelled;
} Impact;

typedef LIST(Impact *) Impacts;

/* By rank, then exemptions before writes before the rest, then by position. */
Impacts impacts_of(Arena *arena, const Differences *changes);
