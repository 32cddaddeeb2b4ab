/* Answers the failure of a test, a build or a boot with the findings behind it. */
#pragma once

#include "denials/checked.h"
#include "denials/failure_reader.h"

/* Clears `is_judged` if the input does not load, and the failure is about something else. */
Record *answer_failure(Checked *checked, const Failure *failure, bool *is_judged);
