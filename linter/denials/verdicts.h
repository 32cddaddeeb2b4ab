/* The last fields of an answer. */
#pragma once

#include "advice/refusals.h"
#include "denials/question.h"

/* `title` heads the advice in text. */
void conclude(Question *question, const char *verdict, const char *title, const char *advice);
void conclude_allowed(Question *question);

/* If `instead` is NULL, the first refusal gives the advice. */
void conclude_refused(Question *question, const Refusals *refusals, const char *instead);
void conclude_add(Question *question, const Proposal *proposal, bool is_for_vendor);

/* `line`, of the remedy for another denial, answers this one too. */
void conclude_as(Question *question, Remedy other, const PolicyLine *line);

/* Lists lines for several files. If they are all that it takes, `why --patch` writes them. */
void list_lines(Question *question, const PolicyLines *lines, bool are_complete);

void add_note(Question *question, const char *note);
void add_line(Arena *arena, PolicyLines *lines, PolicyLine line);
void add_rule_lines(Question *question, PolicyLines *lines, const Proposal *proposal,
                    bool is_for_vendor);
