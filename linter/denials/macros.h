/* The accesses that a macro of this policy grants. */
#pragma once

#include "analysis/analysis.h"

/* Those that one side of the policy sees. Start with the first two fields. */
typedef struct {
    Analysis *analysis;
    bool is_for_vendor;
    bool has_texts;
    Map texts, statements; /* by name */
} Macros;

/* 0 if there is no such macro. */
Permissions macro_permissions(Macros *macros, const char *name, ClassId class_id);

/* Appends what `name(source, target)` allows. False if there is no such macro. */
bool macro_grants(Macros *macros, const char *name, TypeId source, TypeId target,
                  Violations *grants);

/* Whether the macro also forbids the access to all others, as add_service does. */
bool macro_asserts(Macros *macros, const char *name);
