/* Advice that follows from the label alone. */
#pragma once

#include "analysis/analysis.h"

/* For a name that falls to one of the two catch-all labels; else NULL. */
const char *advice_for_unlabelled(Analysis *analysis, const char *type, bool is_for_vendor);
