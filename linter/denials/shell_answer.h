/* What there is to say when the shell, or setprop, could not set a property. */
#pragma once

#include "denials/question.h"

bool is_shells_set(const Denial *denial);

/* False if the access is still to be answered. */
bool answer_shell(Question *question);
