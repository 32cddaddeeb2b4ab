/* Joins the denials of a log that have one answer. */
#pragma once

#include "analysis/analysis.h"
#include "denials/distinct_denials.h"

/* A file, a service or a property. A property's name is the one that init looks up. */
typedef struct {
    const char *path, *name;
    Strings permissions;
    Strings opening; /* those that were denied when it was opened by its name */
} DeniedObject;

typedef struct {
    const char *source, *target;
} Levels;

/* Denials that one policy line would answer. */
typedef struct {
    Denial denial;
    Strings properties;
    Strings opening; /* of all its objects */
    LIST(DeniedObject) objects;
    LIST(Levels) levels;
    size_t count;
    bool is_merged;
    bool has_more_objects; /* than are kept, which is more than anybody would label */
} DenialGroup;

typedef LIST(DenialGroup *) DenialGroups;

/* In the order of their first lines. */
DenialGroups denial_groups(Analysis *analysis, const Denials *denials);

bool is_socket_denial(const Denial *denial);
