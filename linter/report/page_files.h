/* The style sheet and the script in report/page, which the build embeds. */
#pragma once

#include "base/embedded.h"

extern const EmbeddedFile PAGE_FILES[]; /* ends with a NULL path */
