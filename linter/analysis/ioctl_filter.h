/* What a policy's allowxperm rules do to some ioctl numbers. */
#pragma once

#include "analysis/analysis.h"

typedef enum { NO_FILTER, FILTER_BLOCKS, FILTER_PASSES } FilterVerdict;

FilterVerdict filter_verdict(const Analysis *analysis, const Violation *access,
                             const Bitset *numbers);
