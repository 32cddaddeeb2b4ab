/* Decides which rules run, and runs them. */
#pragma once

#include "checks/checker.h"

Result *run_rules(Analysis *analysis, const CheckRequest *request);
