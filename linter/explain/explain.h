/* Answers for a property name, a type, a domain, a path or a service. */
#pragma once

#include "analysis/analysis.h"
#include "explain/answer.h"

/* NULL, with the run's error set, for a name that means nothing on this device. */
Record *explain_name(Analysis *analysis, const char *name);
