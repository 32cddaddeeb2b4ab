/* The report formats. A new one is one file, and one row in formats.c. */
#pragma once

#include "queries/answer.h"
#include "report/report.h"

typedef struct {
    const char *name;
    void (*write_findings)(Report *report);
    void (*write_answer)(Report *report, const Record *answer); /* optional */
    bool is_for_review; /* a review tool shows its findings on their lines */
    bool shows_edits;
} Format;

/* Ends with a NULL name. */
extern const Format FORMATS[];
