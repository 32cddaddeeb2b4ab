/* The fix for a line that vendor_init may not carry out. */
#pragma once

#include "analysis/analysis.h"

const char *advice_for_vendor_init(Analysis *analysis, const char *type, PropertyUse use);
