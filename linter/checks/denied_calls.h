/* The calls in a device's code that its policy denies, and the calls behind a grant. */
#pragma once

#include "checks/checker.h"

Check check_denied_calls;

/* For a finding about a domain that may set a type: adds the calls that do, or says that none does.
 */
void relate_writing_calls(Checker *checker, Finding *finding);
