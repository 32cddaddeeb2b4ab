/* Sources that m4 has expanded and that we have read, ready to be compiled. */
#pragma once

#include "base/program.h"
#include "syntax/conf_reader.h"

typedef struct {
    const File *conf;
    const Map *marked_files; /* by the names in its `#line` marks */
    WrittenPolicy *written;
    const File *technical_debt; /* optional CIL that the build appends */
    const Program *checkpolicy;
} ExpandedSources;
