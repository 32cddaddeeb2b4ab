/* For a failure that `check --all` does not find in this input: the likely reason. */
#pragma once

#include "denials/checked.h"
#include "denials/failure_reader.h"

void answer_absent_failure(const Checked *checked, const Failure *failure, Record *answer);
