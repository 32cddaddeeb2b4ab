/* Keeps each denial of a log once, with a count. */
#pragma once

#include "base/map.h"
#include "properties/denial.h"

typedef LIST(Denial) Denials;

typedef struct {
    Arena *arena;
    Denials denials;
    Map by_record, by_fault;
} DistinctDenials;

/* `denial` lies in `scratch`, and is copied if it is new. */
void distinct_denials_add(DistinctDenials *distinct, Arena *scratch, Denial denial);
