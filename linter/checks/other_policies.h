/* The build makes and tests other policies than the device's, such as recovery's. */
#pragma once

#include "checks/checker.h"

/* Adds the findings that only those would give. Each names the first policy that has it. */
bool add_other_policy_findings(const Analysis *analysis, const CheckRequest *request,
                               Result *result);
