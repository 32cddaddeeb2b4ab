/* Writes HTML in which no value can become markup. */
#pragma once

#include "report/report.h"

/* As printf with only %s, %d and %zu. Every %s is escaped, for an element or a quoted attribute. */
void markup(Report *report, const char *pattern, ...) PRINTF_LIKE(2, 3);

/* A sentence, with its names and paths set as code. */
void markup_words(Report *report, const char *text);
