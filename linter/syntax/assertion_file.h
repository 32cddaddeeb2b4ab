/* Files of policy-language assertions, such as CTS's general_sepolicy.conf. */
#pragma once

#include "base/run.h"
#include "statements/statements.h"

typedef enum {
    MARKER_TREBLE,
    MARKER_COMPATIBLE_PROPERTY,
    MARKER_LAUNCHING_WITH_R,
    MARKER_LAUNCHING_WITH_S,
    MARKER_PHYSICAL_DEVICE,
    MARKER_USER_BUILD,
    MARKER_COUNT,
} Marker;

typedef struct {
    AccessStatement statement;
    unsigned markers; /* one bit for each that must hold */
} MarkedAssertion;

typedef struct {
    const File *file;
    LIST(MarkedAssertion) assertions;
    Strings unknown_markers;
    bool is_whole_policy; /* as CTS's is, and not a list of assertions alone */
} AssertionFile;

AssertionFile *assertion_file_read(Run *run, ExprPool *pool, const File *file);
