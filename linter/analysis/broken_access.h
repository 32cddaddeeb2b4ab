/* The accesses to properties that the device's own assertions forbid. */
#pragma once

#include "analysis/analysis.h"

typedef struct {
    Violation violation;
    LIST(const AccessStatement *) assertions;
    Permissions reported[SEVERITY_ERROR + 1]; /* by named rules, at each severity */
    Severity type_reported;                   /* by a rule about the type itself */
} BrokenAccess;

typedef struct {
    LIST(BrokenAccess *) all;
    Map by_pair;
} BrokenAccesses;

BrokenAccesses *broken_accesses_find(Analysis *analysis);

/* The one with the violation's source, target and class, or NULL. */
BrokenAccess *broken_access_of(const BrokenAccesses *accesses, const Violation *violation);
