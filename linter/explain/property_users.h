/* Who uses a property type, as fields of an answer. */
#pragma once

#include "analysis/analysis.h"
#include "explain/answer.h"

/* Reading takes `read` itself: getattr, map or open alone give no value. */
Permissions read_permission(const Analysis *analysis);

/* Adds who may read and set a property type. */
void explain_users(Analysis *analysis, Record *record, TypeId type);

/* The calls in code that name the property; or, if `name` is NULL, any property of the type. */
void explain_uses(Analysis *analysis, Record *record, const char *name, const char *type);
