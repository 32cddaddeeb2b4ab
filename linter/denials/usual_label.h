/* The type that Android already has for some kinds of object. Such an object needs no new type and
 * no rule, only a line in a contexts file. */
#pragma once

#include "denials/object_place.h"
#include "denials/policy_line.h"

typedef struct {
    TypeId type;     /* NO_ID if there is none */
    PolicyLine line; /* it has no text if the log does not say what to label */
    ObjectPlace place;
} UsualLabel;

UsualLabel usual_label(Analysis *analysis, const LoggedObject *object);

/* For a program that is named like one of Android's HALs: the type of its default service. */
UsualLabel usual_label_of_program(Analysis *analysis, const char *path);
