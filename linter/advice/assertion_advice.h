/* What to do in place of an access that an assertion forbids. */
#pragma once

#include "analysis/analysis.h"

typedef struct {
    const char *text;
    bool needs_assertion; /* the reader has to see the assertion to follow it */
} AssertionAdvice;

AssertionAdvice advice_for_assertion(Analysis *analysis, const AccessStatement *assertion,
                                     const Violation *access);

/* Only a HAL's clients may find its service, and only its servers add it. If the assertion says so,
 * this is the line that makes the domain one; else NULL. */
const char *hal_role_line(Analysis *analysis, const AccessStatement *assertion,
                          const Violation *access);

/* `assertion_text`, worked out once for each assertion. */
const char *quoted_assertion(Analysis *analysis, const AccessStatement *assertion);

/* The attributes that say what kind of object a type labels. Any other type for it needs them too.
 */
Strings kind_attributes(Analysis *analysis, const char *type);

/* Whether its target would hold a new type with these attributes. */
bool assertion_covers_planned(Analysis *analysis, const AccessStatement *assertion,
                              const Strings *attributes);

/* NULL unless Android keeps the domain from init's socket, and so from setting any property. */
const char *advice_for_barred_setter(Analysis *analysis, TypeId domain);
