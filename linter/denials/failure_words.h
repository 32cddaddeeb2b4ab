/* What Android's tests, its build and secilc print when they refuse a policy. */
#pragma once

#include <stddef.h>

typedef enum {
    FAILURE_OF_RULE,    /* a finding has all of its names */
    FAILURE_OF_ACCESS,  /* its names are a source, a target and a class */
    FAILURE_TO_COMPILE, /* our own load of the input should fail too */
    FAILURE_OF_ANY_KIND,
} FailureKind;

/* In the patterns (PCRE2) a space stands for any white space, as texts are wrapped. Each plain
 * group gives a name; the groups `folder`, `file`, `line` and `permissions` give those. */
typedef struct {
    FailureKind kind;
    const char *title;
    const char *rule_ids; /* that report it, between spaces */
    const char *head;
    const char *item;      /* optional: repeated after the head, with a failure for each */
    const char *attribute; /* optional: a name that the words only imply */
    const char *advice;    /* optional: for when no rule reports it */
} FailureWords;

/* Where two rows match at one place, the first counts. It ends with a row of zeros. */
extern const FailureWords FAILURE_WORDS[];
