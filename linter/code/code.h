/* The scripts, programs and apps of a device, as far as they set and read properties. */
#pragma once

#include "base/file.h"

typedef struct {
    const char *name;     /* NULL if it is not certain */
    const char *value;    /* of a set, if it is certain */
    const char *function; /* that holds the call, if that is known */
    const char *owner;    /* the class of that function, if its definition names one */
    bool is_set;
    bool is_conditional; /* on something that we cannot decide, such as an #ifdef */
    Location where;
    size_t offset; /* in its file */
} PropertyCall;

typedef LIST(PropertyCall) PropertyCalls;

/* What seapp_contexts asks of an app. */
typedef struct {
    const char *package, *shared_user;
    const char *certificate; /* its file's name, with no folder and no ending */
    Strings processes;
    int target_sdk; /* 0: the platform's */
    bool is_privileged, has_isolated_process;
} App;

/* A call in one program. */
typedef struct {
    const PropertyCall *call;
    const char *module; /* that holds it */
    bool may_be_unused; /* it is in a library, and the program does not name its function */
    bool is_unused;     /* it is in a library's class that no other source names */
} LinkedCall;

/* What runs as one process. With neither a path nor an app, its domain cannot be known. */
typedef struct {
    const char *path; /* on the device */
    const App *app;
    LIST(LinkedCall) calls;
    Strings sourced,
        started; /* the paths of what a script runs in its own process, and in new ones */
} CodeProgram;

typedef struct {
    bool was_searched;
    LIST(CodeProgram) programs; /* only those that call, source or start something */
    const char *trouble;        /* why the labels that give the domains are missing, or NULL */
    Strings unread;             /* sources that are missing, or cannot be read */
} Code;

static inline bool code_has_calls(const Code *code, bool of_apps) {
    EACH (program, code->programs)
        if (program->calls.count && (program->app != NULL) == of_apps)
            return true;
    return false;
}
