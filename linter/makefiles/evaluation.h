/* One evaluation of a product and its board, and what we keep of it. */
#pragma once

#include "makefiles/loader.h"

typedef struct {
    const MakeStatement *statement; /* for one that $(eval) made, the line that called it */
    const char *added;              /* to a list of properties, expanded; otherwise "" */
} Assignment;

typedef LIST(Assignment) Assignments;

typedef struct {
    const Top *top;
    Makefiles makefiles; /* in the order in which they were first needed */
    Map values;          /* of the wanted variables, by name */
    Strings value_names;
    Map assignments; /* by the name of a wanted variable */
    MakeStatements other_assignments;
    Strings missing;                /* makefiles that were asked for in vain */
    MissingMakefiles surely_needed; /* see Loader */
    Strings products;
    Strings notices;
    Strings mistyped; /* notices about characters that only look like make's own */
} Evaluation;

/* Marks a setting that becomes a variable of the makefiles, without this prefix. */
#define GIVEN_PREFIX "TL_GIVEN_"

/* `settings` are NAME=VALUE, for the prelude. */
Evaluation *evaluate_makefiles(const Top *top, const Strings *settings);

/* Reads only these AndroidProducts.mk files, or with NULL all, and fills in `products`. */
Evaluation *evaluate_product_lists(const Top *top, const Strings *lists);

/* Of the values of the wanted variables. */
Digest evaluation_digest(const Evaluation *evaluation);

/* "" if the variable is unset. */
const char *evaluation_value(const Evaluation *evaluation, const char *name);
Strings evaluation_words(const Evaluation *evaluation, const char *name);

/* In the order in which they were run. */
Assignments evaluation_assignments(const Evaluation *evaluation, const char *name);

/* The first assignment to the variable whose text has `word`, at the word's line. */
Location evaluation_origin(const Evaluation *evaluation, const char *name, const char *word);
Location evaluation_last_assignment(const Evaluation *evaluation, const char *name);
