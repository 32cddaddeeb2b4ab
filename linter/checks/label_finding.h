/* What the checks of file, service and app labels share. */
#pragma once

#include "checks/checker.h"

Draft draft_label(const Rule *rule, const Label *label);
void draft_set_fault(Draft *draft, LineFault fault);

/* Where a type or a domain is declared; nowhere if the input has only a binary policy. */
Location declaration_of(const Checker *checker, const char *type);
void relate_declaration(Checker *checker, Finding *finding, const char *type);

/* Why a contexts file cannot use the name as a type that has one of `attributes`, if it cannot. */
LineFault type_fault(Checker *checker, const char *type, const char *const *attributes);

/* Makes one of two lines with the same key the finding's place, and the other its related place. */
Draft draft_repeated_label(Checker *checker, const Rule *rule, const Label *first,
                           const Label *second);

/* Adds the build to those who refuse it, unless this build leaves out its tests of labels. */
void refuse_by_build_tests(const Checker *checker, Draft *draft);

/* Lists a part of a rule as skipped, once. */
void checker_skip_part(Checker *checker, const Rule *rule, const char *reason);
/* Whether the policy has the attribute. If not, the rule's test of it is listed as skipped. */
bool checker_has_attribute(Checker *checker, const Rule *rule, const char *attribute);
