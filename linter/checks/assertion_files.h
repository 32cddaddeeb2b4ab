/* The assertions of files given with --rules, as CTS runs them. */
#pragma once

#include "checks/checker.h"

Check check_assertion_files;

/* Whether all its markers hold for the device. */
bool assertion_applies(const MarkedAssertion *assertion, const Facts *facts);
