/* The build tests the assertions on the `user` variant too, whichever variant it makes. */
#pragma once

#include "checks/checker.h"

/* Adds the findings that only that test would give. */
bool add_user_variant_findings(const Analysis *analysis, const CheckRequest *request,
                               Result *result);
