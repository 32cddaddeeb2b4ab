/* What the macros that we advise expand to: by the tree's own m4 files for sources, and by the
 * Android release for a built device. */
#pragma once

#include "analysis/analysis.h"

/* A text names a call's arguments so. A permission macro's text is one allow rule with it. */
#define FIRST_ARGUMENT "first_argument"
#define SECOND_ARGUMENT "second_argument"

/* From each macro's name to its text. A macro that this side of the policy lacks is absent. */
Map macro_texts_find(Analysis *analysis, bool is_for_vendor);

/* As the device's release defines them, which needs no m4. */
Map macro_texts_of_release(Analysis *analysis, bool is_for_vendor);
