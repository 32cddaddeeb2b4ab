/* An assertion as one would write it in a .te file, also if it was read from CIL. */
#pragma once

#include "statements/resolver.h"

/* Long lists are cut short. NULL if the policy language cannot say it, or it is about numbers. */
const char *assertion_text(Resolver *resolver, const AccessStatement *assertion);
