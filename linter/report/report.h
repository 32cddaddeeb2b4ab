/* What a format is given to write. */
#pragma once

#include "device/device.h"
#include "findings/result.h"

/* How one of several targets fared. With neither a device nor errors, the change did not reach it.
 */
typedef struct {
    const char *name, *product, *variant;
    const Device *device; /* only its facts, and its build's folders and variables */
    Strings errors;
    bool may_have_fixes;
} TargetOutcome;

typedef LIST(TargetOutcome) TargetOutcomes;

typedef struct {
    Arena *arena;   /* while one finding of many is written, this is short-lived */
    Arena *lasting; /* the run's */
    FILE *out;
    const char *command;
    const char *device_name;
    const Device *device;
    TargetOutcomes targets; /* none, unless there are several */
    Strings setup_notices;
    const Result *result;
    const char *config_path; /* NULL if there is none, or it lies in the current repository */
    const char *source_root; /* absolute */
    bool is_verbose, has_color, fails_on_notes;
    bool is_brief; /* a change has passed, so the text says only what is new */
    Map places;    /* by path: files of origin, and paths from the source root */
} Report;
