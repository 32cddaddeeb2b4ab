/* Expands expressions: references, calls, loops and choices. */
#pragma once

#include "make/state.h"

/* The result may lie in a buffer (see `make_buffer`), and ends with a NUL. */
Span make_expand(Make *make, const MakeExpr *expr);

/* As `$(NAME)`; the same holds for the result. */
Span make_expand_variable(Make *make, const char *name);

/* As `make_read`, but an obsolete variable is an error. */
MakeVariable *make_use(Make *make, Span name);
