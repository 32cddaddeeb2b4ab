/* Answers init's and libselinux's complaints about the device's own files. */
#pragma once

#include "denials/question.h"

void answer_bad_file(Question *question);
void answer_no_domain(Question *question);

/* False if it is a matter of reading the property, as from Android 10. */
bool answer_trigger(Question *question);
