/* The line behind something that one version has and the other lacks. */
#pragma once

#include "changes/version.h"

/* Counts as an attribute here. No real one has this name, which is a keyword. */
#define PERMISSIVE "permissive"

typedef enum {
    CAUSE_RULE,       /* an allow statement */
    CAUSE_MEMBERSHIP, /* `type` is in `attribute` */
    CAUSE_TYPE,       /* `type` exists */
    CAUSE_LABEL,      /* a line of property_contexts */
    CAUSE_UNKNOWN,    /* a binary policy has no lines; `type` is the domain */
} CauseKind;

typedef struct {
    CauseKind kind;
    const char *type, *attribute;
    Location where;
    bool is_in_old;  /* `where` is a line of the old version */
    const char *key; /* causes with one key are one edit, and are shown once */
} Cause;

/* What is remembered while the causes in one version are sought. */
typedef struct CauseSearch CauseSearch;

CauseSearch *cause_search_new(const Version *version);

/* Why the version grants this pair through the statement, and the other version does not. */
const Cause *cause_of_grant(CauseSearch *search, const AccessStatement *grant, TypeId source,
                            TypeId target);

/* The same where no statement is known. */
const Cause *cause_of_pair(CauseSearch *search, TypeId source, TypeId target);
const Cause *cause_of_membership(const Version *version, TypeId type, const char *attribute);
const Cause *cause_of_permissive(const Version *version, TypeId type);
