/* Works out what libsepol need not compile. We check the assertions ourselves, and most generated
 * attributes serve only them; leaving both out halves the time of the compile and changes no
 * access. */
#pragma once

#include "statements/statements.h"

void cil_prune(Statements *statements, const Spans *assertion_texts);
