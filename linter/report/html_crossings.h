/* Who reads and sets the other side's properties, and which of that is a finding. */
#pragma once

#include "analysis/sides.h"
#include "findings/result.h"

enum { USE_COUNT = WANTS_TO_SET + 1 };

/* The other side's domains, by PropertyUse. Each set is within the one before it. */
typedef struct {
    TypeId type;
    Bitset *users[USE_COUNT], *faulty[USE_COUNT], *refused[USE_COUNT];
} Crossing;

/* One side's domains, and the other side's property types that they use. */
typedef struct {
    const Policy *policy;
    Side side;
    const char *side_name, *owner_name;
    Bitset *domains;
    LIST(Crossing *) types; /* the worst first */
} Crossings;

Crossings crossings_find(Analysis *analysis, const Sides *sides, const Result *result, Side side);

/* Off where there is no error or warning. */
Severity crossing_severity(const Crossing *crossing, TypeId domain, PropertyUse use);
Severity crossing_worst(const Crossing *crossing);
