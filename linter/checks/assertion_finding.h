/* From a broken assertion to findings. */
#pragma once

#include "checks/checker.h"

Draft draft_broken(Checker *checker, Grants *grants, const Rule *rule,
                   const AccessStatement *assertion, const Violation *violation);

/* Reports what breaks the assertion. False if it cannot be judged. */
bool checker_try_assertion(Checker *checker, Grants *grants, Resolver *resolver, const Rule *rule,
                           const AccessStatement *assertion);
