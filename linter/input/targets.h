/* A target is one product in one variant. A request can stand for several. */
#pragma once

#include "input/request.h"

typedef struct {
    const char *product; /* as it was given, maybe a lunch target; NULL if the input has none */
    const char *variant; /* NULL: the lunch target's, or the default */
} Target;

typedef LIST(Target) Targets;

/* At least one, unless that is the run's error. */
Targets targets_of(Tree *tree, const InputRequest *request, Strings *notices);

/* The request for that target alone. */
InputRequest request_for_target(Arena *arena, const InputRequest *request, Target target);

const char *target_product(Arena *arena, Target target); /* with no release or variant */
const char *target_variant(Target target);
const char *target_name(Arena *arena, Target target);
