/* A report as titled passages, which the text of `diff` and Markdown both lay out. */
#pragma once

#include "changes/changes.h"
#include "report/report.h"

typedef struct {
    Location where; /* as reported */
    bool is_in_old;
    Severity severity; /* off unless it is a finding */
    const char *headline;
    const char *rule_id, *source; /* optional */
    Strings changes;              /* lines in the manner of a patch */
    Strings remarks;
} Passage;

typedef struct {
    const char *title;
    LIST(Passage) passages;
    size_t total; /* with those that were left out */
} Section;

typedef LIST(Section) Sections;

/* These leave out a section with nothing in it. */
Sections sections_of_findings(Report *report);
Sections sections_of_changes(Report *report, const Differences *changes);

/* What was compared and what was not: a line each. */
Strings changes_summary(Report *report, const Differences *changes);
const char *changes_counts(Report *report, const Differences *changes);
