/* Words that several formats share. */
#pragma once

#include "report/report.h"

/* The message, the assertion and the fix, for formats with one text to a finding. */
const char *report_full_message(Report *report, const Finding *finding, const char *separator);

/* How the run was set up, where the user may not know it: a line each. */
Strings report_setup(const Report *report);

/* What was checked, what was skipped and what was assumed: a line each. */
Strings report_summary(Report *report);
const char *report_checked_line(Report *report);

/* Those of its lines that the tree before the change did not have. */
Strings report_news(Report *report);
const char *report_counts(Report *report);

/* Its Android version, its launch level and which policy was read. */
const char *report_device_words(Arena *arena, const Device *device);

/* One line for each reason. */
void report_add_skips(const Report *report, const char *label, const Skips *skips, Strings *lines);
