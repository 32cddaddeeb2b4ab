/* Findings, gathered so that each cause is shown once. */
#pragma once

#include "findings/finding.h"

/* Each group is the findings of one statement, or several lines with one fix. */
typedef LIST(Findings *) FindingGroups;

typedef struct {
    bool has_notes;
    bool sums_up_version_conflicts; /* as one group for each rule */
} Grouping;

FindingGroups findings_by_cause(Arena *arena, const Findings *findings, Grouping grouping);

static inline bool is_one_statement(const Findings *group) {
    return group->count == 1 || group->items[0]->class_name;
}

/* The first finding for each headline: one access can break several assertions. */
Findings findings_told_apart(Arena *arena, const Findings *group);

/* With those that were folded into others. */
size_t findings_total(const Findings *group);
