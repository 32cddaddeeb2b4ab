/* A new type for an object, with its declaration and its line for a contexts file. */
#pragma once

#include "denials/object_place.h"
#include "denials/policy_line.h"
#include "statements/planned_type.h"

typedef struct {
    PlannedType type;
    PolicyLine declaration;
    PolicyLine label; /* it has no text if the log does not say what to label */
    ObjectPlace place;
} OwnType;

/* All that one log leads to: an object gets one type, and no name is declared in two ways. */
typedef struct {
    Analysis *analysis;
    Map by_object, by_name;
} OwnTypes;

/* Who uses the object, in the whole log. */
typedef struct {
    bool has_core, has_vendor; /* coredomains, and others */
    bool has_private;          /* a domain that vendor policy cannot name */
    bool has_core_provider;    /* of a service */
} ObjectUsers;

/* NULL if the build would refuse every line that labels it. */
const OwnType *own_type_for(OwnTypes *types, const LoggedObject *object, ObjectUsers users);

/* Letters and digits in lower case, joined by underscores. */
const char *type_name_stem(Arena *arena, const char *text);

/* For file_contexts. */
const char *path_as_regex(Arena *arena, const char *path);
