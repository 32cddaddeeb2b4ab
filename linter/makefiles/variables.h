/* The make variables that we read, and what each is for. */
#pragma once

#include "base/file.h"

typedef enum {
    USE_SETTING, /* goes into the board as it is */
    USE_FOLDERS,
    USE_PROP_FILES,
    USE_PROPERTIES,
    USE_SCRIPTS,
    USE_SEARCH, /* only helps to find something else */
} VariableUse;

typedef struct {
    const char *name; /* a final % stands for any ending */
    VariableUse use;
    int since, until; /* the SDK levels whose builds read it; 0: no bound */
    const char *role;
    Partition partition;
    bool needs_split; /* it goes to system unless the build keeps vendor's properties apart */
} WantedVariable;

extern const WantedVariable WANTED_VARIABLES[]; /* in the build's order; ends with a NULL name */

const WantedVariable *wanted_variable(Span name);
bool is_read_by_release(const WantedVariable *variable, int sdk);
