/* The built-in functions that look at files. None of them changes anything. */
#pragma once

#include "make/state.h"

extern const MakeFunction MAKE_FILE_FUNCTIONS[]; /* ends with a NULL name */
