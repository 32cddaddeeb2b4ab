/* The report formats. A new one is one file, and one row in formats.c. */
#pragma once

#include "changes/changes.h"
#include "explain/answer.h"
#include "report/report.h"

typedef struct {
    const char *name;
    void (*write_findings)(Report *report);
    void (*write_answer)(Report *report, const Record *answer);        /* optional */
    void (*write_changes)(Report *report, const Differences *changes); /* optional */
    bool is_for_review; /* it also shows the lines where a policy does not compile */
    bool shows_edits, shows_policy;
} Format;

/* Ends with a NULL name. */
extern const Format FORMATS[];
