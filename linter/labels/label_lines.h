/* The lines of file_contexts and of the service contexts, read as libselinux reads them. */
#pragma once

#include "base/line_marks.h"

/* What is wrong with a line, whatever the policy. */
typedef struct {
    const char *cause; /* one word that baselines store; NULL if nothing is wrong */
    const char *problem, *fix;
} LineFault;

typedef struct {
    const char *name;      /* a path's regex, or a service */
    const char *file_kind; /* such as "-d"; NULL for every kind */
    const char *context, *type;
    const char *required_text; /* a part of every path that the regex matches */
    bool has_comment;          /* after the context, which only some builds cut off */
    LineFault fault;
    Partition partition;
    Location where;
} Label;

typedef LIST(const Label *) Labels;

/* These append every line, the faulty ones too. */
void labels_read_paths(MarkedLines lines, Labels *labels);
void labels_read_services(MarkedLines lines, Labels *labels);

/* Leaves out lines that can match none of the paths in the text `only_for`, unless that is NULL. */
void labels_read_paths_for(MarkedLines lines, const char *only_for, Labels *labels);

/* The entry with this name, else the `*` entry, else NULL. */
const Label *labels_find_service(const Labels *labels, const char *name);

/* Whether Android's policy has this level or range, such as s0:c512,c768. */
bool level_is_valid(const char *level);
