/* Which side of the Treble boundary each domain and type is on. */
#pragma once

#include "analysis/analysis.h"

/* A property type that both sides claim is across the boundary for each of them. */
typedef enum { SIDE_NONE, SIDE_SYSTEM, SIDE_VENDOR, SIDE_BOTH } Side;

typedef struct {
    const Bitset *domains, *properties;
    uint8_t *of_type; /* a Side for each type; none for what both share, such as a device node */
    TypeId init, dumpstate;
} Sides;

const Sides *sides_find(Analysis *analysis);

/* init serves both sides, and dumpstate reads both for bug reports, so that is no crossing. */
bool sides_are_crossed(const Sides *sides, TypeId domain, TypeId type, bool only_reads);
