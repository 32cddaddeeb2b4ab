/* What reports say of several targets. */
#pragma once

#include "report/report.h"

/* The targets that have the finding; NULL in a run on one target. */
const char *target_words_of(const Report *report, const Finding *finding);

/* How many were checked, and of how many. */
const char *target_count_words(const Report *report);
