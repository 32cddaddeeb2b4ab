/* The outcome of the tests that a build runs on sources, beside compiling them. */
#pragma once

#include "statements/statements.h"

typedef struct {
    const char *message;
    Location where;
} TestPlace;

typedef struct {
    const char *rule_id;
    const char *cause;                     /* one word that baselines store */
    const char *type, *property, *subject; /* what it is about; one is enough */
    const char *headline, *detail, *fix;
    Location where;
    LIST(TestPlace) related;
} TestFailure;

typedef struct BuildTests {
    LIST(TestFailure) failures;
    Strings ran;   /* rule ids */
    Skips skips;   /* by rule id: what the input lacks */
    Skips not_run; /* by rule id: why this build has no such test */
} BuildTests;
