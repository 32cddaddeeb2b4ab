/* The fix for a line that vendor_init may not carry out. */
#pragma once

#include "analysis/analysis.h"

const char *advice_for_vendor_init(Analysis *analysis, const char *type, PropertyUse use);

/* The same for a line that sets a property, which may be a makefile's. */
const char *advice_for_vendor_line(Analysis *analysis, const PropLine *line, const char *type);

/* Whether the name is not the vendor's, and vendor_init cannot be given its type. */
bool belongs_to_system_side(Analysis *analysis, const char *name, const char *type);

/* The make variable for a device's own properties on the system side. */
const char *system_side_variable(const Analysis *analysis);
