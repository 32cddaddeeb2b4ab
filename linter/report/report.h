/* What a format is given to write. */
#pragma once

#include "device/device.h"
#include "findings/result.h"

typedef struct {
    Arena *arena;   /* while one finding of many is written, this is short-lived */
    Arena *lasting; /* the run's */
    FILE *out;
    const char *command;
    const char *device_name;
    const Device *device;
    const Result *result;
    const char *config_path; /* NULL if there is none, or it lies in the current repository */
    const char *source_root; /* absolute */
    bool is_verbose, has_color, fails_on_notes;
    Map places; /* by path: files of origin, and paths from the source root */
} Report;
