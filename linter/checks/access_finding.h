/* From one forbidden access to a draft finding: its line, and whose build would refuse it. */
#pragma once

#include "checks/checker.h"

/* "may set T", or "has { a b } on T:class". */
const char *describe_access(Checker *checker, const Policy *policy, const Violation *violation);

/* Starts a draft for one access: its names, its labels and the statements that grant it. */
Draft draft_access(Checker *checker, Grants *grants, const Rule *rule,
                   const AccessStatement *assertion, const Violation *violation);

/* With no statement to point at: the type's contexts line, else the policy file. */
Location checker_fallback_location(const Checker *checker, const char *type);

/* A vendor's build knows a built-in rule, and can break it alone, only on a type of its own. */
bool vendor_build_applies(const Checker *checker, const Rule *rule, const char *type);
