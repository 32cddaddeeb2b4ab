/* What a check gives back. */
#pragma once

#include "properties/contexts.h"
#include "rules/baseline.h"
#include "rules/rule.h"

typedef struct {
    const char *message;
    Location where;
    bool is_quoted_in_text; /* the finding's own words already give this position */
} Related;

typedef struct {
    const Rule *rule;
    Severity severity;
    const char *headline; /* what is wrong */
    const char *detail;   /* optional */
    const char *gate;     /* optional: who refuses it */
    const char *fix;

    const char *domain, *type, *property, *class_name;
    const char *subject; /* tells apart findings that have none of those four */
    Strings permissions;
    Strings numbers; /* the forbidden ioctl numbers that an allowxperm grants */
    ContextEntries labels;
    Location where, assertion;
    LIST(Related) related;

    bool is_version_conflict; /* an older vendor policy and the system's assertions disagree */
    const char *fingerprint;
    size_t folded; /* further findings of its cause that it stands for */
} Finding;

typedef LIST(Finding *) Findings;

typedef struct {
    const char *path;
    size_t ran, gated_off, passed_over;
    Strings missing_names;
} RuleFileSummary;

typedef struct {
    Findings findings;
    LIST(const Rule *) rules_run;
    Skips skips;
    Strings notices;
    size_t counts[SEVERITY_ERROR + 1];
    size_t waived, baselined, inherited;
    size_t assertions_checked;
    LIST(RuleFileSummary) rule_files;
} Result;

/* The headline, the detail and the gate as one text. */
const char *finding_message(Arena *arena, const Finding *finding);

/* What the finding is about, with no position in it. */
BaselineEntry finding_key(Arena *arena, const Finding *finding);

/* Puts the findings in their stable order, and gives each its fingerprint. */
void result_sort(Arena *arena, Result *result);

/* Counts the findings, then cuts down those that one statement causes by the thousand. */
void result_finish(Result *result);

bool result_has_run(const Result *result, const char *rule_id);
