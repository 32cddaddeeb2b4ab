/* The built-in functions, by name. */
#pragma once

#include "make/state.h"

/* NULL if kati has none of this name. */
const MakeFunction *make_function(Span name);
