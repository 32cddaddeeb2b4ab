/* Each call of the device's code, with its domain, and whether the policy lets it through. */
#pragma once

#include "analysis/analysis.h"

typedef enum {
    CALL_ALLOWED,
    CALL_DENIED,
    CALL_OF_UNKNOWN_NAME,
    CALL_IN_UNKNOWN_DOMAIN,
    CALL_THAT_MAY_NOT_RUN,
    CALL_VERDICT_COUNT,
} CallVerdict;

typedef struct {
    LinkedCall linked;
    const char *name, *type; /* as init looks the name up, and its label; or NULL */
    const char *domain;      /* or NULL */
    CallVerdict verdict;
    const CodeProgram *program;
} CodeUse;

struct CodeUses {
    LIST(CodeUse) all; /* one for each call and domain, in the order of their places */
};

const CodeUses *code_uses(Analysis *analysis);
