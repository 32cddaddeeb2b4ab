/* Findings about a type or a domain that lacks an attribute, or must not have it. */
#pragma once

#include "checks/checker.h"

/* One finding for each type and attribute, however many labels show the fault. */
typedef struct {
    Map by_subject;
    LIST(Draft *) drafts;
} AttributeDrafts;

/* Keeps the draft that more of Android's gates refuse; the other's label becomes a related place.
 */
void attribute_drafts_add(Checker *checker, AttributeDrafts *drafts, const Draft *draft,
                          Location label);
void attribute_drafts_report(Checker *checker, const AttributeDrafts *drafts);

/* The line that would give `type` the attribute, or that gives it now, if whoever wrote the label
 * in `partition` can change that line. Otherwise nowhere. */
Location attribute_line(Checker *checker, const PathDemand *demand, const char *type,
                        Partition partition);

/* A user's row with a misspelt path or file system would pass for ever, so it gets a notice. */
void note_unused_places(Checker *checker, const Rule *rule, const PathDemand *demand);
