/* Turns sources that m4 has expanded into a policy. */
#pragma once

#include "device/device_policy.h"
#include "syntax/conf_reader.h"

typedef struct {
    const File *conf;
    const Map *marked_files; /* by the names in its `#line` marks */
    WrittenPolicy *written;
    const File *technical_debt; /* optional CIL that the build appends */
    const char *checkpolicy;
} ExpandedSources;

bool sources_compile(Run *run, ExprPool *pool, const ExpandedSources *sources,
                     DevicePolicy *loaded);
