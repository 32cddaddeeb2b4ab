/* Answers for a path and for a service's name. */
#pragma once

#include "analysis/analysis.h"
#include "explain/answer.h"

/* These give NULL, with the run's error set, if the input has no such contexts file. */
Record *explain_path(Analysis *analysis, const char *path);
Record *explain_service(Analysis *analysis, const char *name);

/* The entries that spell out this service's name, one for each service manager. */
Records service_entries(Analysis *analysis, const char *name);
/* The names that have an entry and are instances of this AIDL interface. */
Strings service_instances(Analysis *analysis, const char *interface);
/* The file, genfs and service entries that give this type. */
void explain_labels_of_type(Analysis *analysis, Record *record, TypeId type);
