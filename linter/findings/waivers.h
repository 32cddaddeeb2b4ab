/* Takes the findings that the configuration waives out of a result. */
#pragma once

#include "findings/result.h"

typedef struct {
    const Rule *rule;
    const Pattern *domain, *type, *property, *attribute, *entry;
    const char *reason;
    const char *expires; /* YYYY-MM-DD, or NULL */
    Location where;
} Waiver;

typedef LIST(Waiver) Waivers;

/* Expired and unused waivers become findings. `today` is YYYY-MM-DD. */
bool result_apply_waivers(Run *run, const Waivers *waivers, const char *today, Result *result);
