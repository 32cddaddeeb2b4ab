/* The built-in functions whose result depends on their arguments alone. */
#pragma once

#include "make/state.h"

extern const MakeFunction MAKE_TEXT_FUNCTIONS[]; /* ends with a NULL name */

/* Writes words with one space between them. Start with `MakeWords words = {.call = call}`. */
typedef struct {
    const MakeCall *call;
    bool has_any;
} MakeWords;

void make_put_word(MakeWords *words, Span word);

/* $(NAME:FROM=TO). The arguments are FROM, TO and the variable's value. */
void make_substitute(const MakeCall *call);
