/* Findings and answers, in each format. A new format is one file and one row in formats.c. */
#pragma once

#include "check/answer.h"

typedef struct {
    Arena *arena;
    FILE *out;
    const char *command;
    const char *device_name;
    const Device *device;
    const Result *result;
    const char *source_root; /* absolute */
    bool is_verbose, has_color, fails_on_notes;
    Map places; /* by path: files of origin, and paths from the source root */
} Report;

typedef struct {
    const char *name;
    void (*write_findings)(Report *report);
    void (*write_answer)(Report *report, const Record *answer); /* optional */
} Format;

/* Ends with a NULL name. */
extern const Format FORMATS[];

void text_write_findings(Report *report);
void text_write_answer(Report *report, const Record *answer);
void json_write_findings(Report *report);
void json_write_answer(Report *report, const Record *answer);
void sarif_write_findings(Report *report);
void gitlab_write_findings(Report *report);
void github_write_findings(Report *report);

/* The origin that line marks give, if that file is under the source root; else the location. */
Location report_location(Report *report, Location location);

/* From the source root, as review tools want it. */
const char *report_path(Report *report, const File *file);

/* The message, the assertion and the fix, for formats with one text to a finding. */
const char *report_full_message(Report *report, const Finding *finding, const char *separator);

/* What was checked, what was skipped and what was assumed: a line each. */
Strings report_summary(Report *report);
const char *report_counts(Report *report);
