/* What runs in a domain: executables by file_contexts, apps by seapp_contexts. */
#pragma once

#include "analysis/analysis.h"
#include "explain/answer.h"

void explain_processes(Analysis *analysis, Record *record, TypeId domain);

/* The seapp_contexts entries that name this package or one of its processes. */
Records package_entries(Analysis *analysis, const char *package);
