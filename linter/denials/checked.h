/* What `check --all` makes of the input, and how an answer quotes it. */
#pragma once

#include "analysis/analysis.h"
#include "explain/answer.h"
#include "findings/result.h"

/* A finding that an answer quotes, for `why --patch`. */
typedef struct {
    Record *answer, *quote;
    Finding *finding;
} Citation;

typedef struct {
    Arena *arena;
    Analysis *analysis;   /* NULL if the input does not load, or was not checked */
    const Result *result; /* likewise; with what is waived or in the baseline */
    LIST(Fault) faults;   /* that keep it from loading */
    LIST(Citation) citations;
} Checked;

/* A place, with the text of its line. */
Record *record_of_line(Arena *arena, const char *headline, Location where);

/* Adds the first as `finding`, and any others as `more_findings`. */
void record_quotes(Record *answer, Records quotes);
void cite_findings(Checked *checked, Record *answer, const Findings *findings);

/* Whether a log's path names this file. The top of the checkout may differ. */
bool is_logged_file(Arena *arena, const char *logged, const File *file);
