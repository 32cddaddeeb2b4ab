/* The make variables that we read, and what each is for. */
#pragma once

#include "base/file.h"

typedef enum {
    USE_SETTING, /* goes into the board as it is */
    USE_DETAIL,  /* the same, but it matters so seldom that a doubt about it gets no notice */
    USE_FOLDERS,
    USE_PROP_FILES,
    USE_PROPERTIES,
    USE_SCRIPTS,
    USE_SEARCH, /* only helps to find something else */
    USE_NONE,   /* a product variable that makefiles test, so it must be inherited rightly */
} VariableUse;

/* The build's product variables are inherited, and all others are global. */
typedef enum { IS_GLOBAL, INHERITS_ONE, INHERITS_ALL } Inheritance;

typedef struct {
    const char *name; /* a final % stands for any ending */
    VariableUse use;
    int since, until; /* the SDK levels whose builds read it; 0: no bound */
    Inheritance inheritance;
    const char *role;
    Partition partition;
    bool needs_split; /* it goes to system unless the build keeps vendor's properties apart */
} WantedVariable;

extern const WantedVariable WANTED_VARIABLES[]; /* in the build's order; ends with a NULL name */

const WantedVariable *wanted_variable(Span name);

/* Whether many makefiles add to it. */
bool is_list(const WantedVariable *variable);

bool is_read_by_release(const WantedVariable *variable, int sdk);
