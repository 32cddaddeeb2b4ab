/* Words that several formats share. */
#pragma once

#include "report/report.h"

/* The message, the assertion and the fix, for formats with one text to a finding. */
const char *report_full_message(Report *report, const Finding *finding, const char *separator);

/* What was checked, what was skipped and what was assumed: a line each. */
Strings report_summary(Report *report);
const char *report_counts(Report *report);
