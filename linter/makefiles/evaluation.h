/* One run of make over a checkout: we answer its questions, and keep what it tells us. */
#pragma once

#include "makefiles/checkout_top.h"
#include "makefiles/gap_effects.h"

typedef struct {
    const Top *top;
    Makefiles makefiles; /* in the order in which they were first needed */
    Map values;          /* of the wanted variables, by name */
    Strings value_names;
    LIST(const MakeLine *) assignments; /* to wanted variables, as make came to them */
    Gaps gaps;
    Strings missing; /* makefiles that were asked for in vain */
    Strings products;
    Strings notices;
} Evaluation;

/* Marks a setting that becomes a variable of the makefiles, without this prefix. */
#define GIVEN_PREFIX "TL_GIVEN_"

/* `settings` are NAME=VALUE, for prelude/main.mk. */
Evaluation *evaluate_makefiles(const Top *top, const Strings *settings);

/* "" if the variable is unset. */
const char *evaluation_value(const Evaluation *evaluation, const char *name);
Strings evaluation_words(const Evaluation *evaluation, const char *name);

/* The place where `word` was put into the variable, as far as the makefiles' text shows it. */
Location evaluation_origin(const Evaluation *evaluation, const char *name, const char *word);
Location evaluation_last_assignment(const Evaluation *evaluation, const char *name);
