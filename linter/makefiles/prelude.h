/* The makefiles in prelude/, which the build puts into the program. */
#pragma once

#include "base/embedded.h"

extern const EmbeddedFile PRELUDE_FILES[]; /* ends with a NULL path */
