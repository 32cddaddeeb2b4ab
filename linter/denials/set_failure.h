/* Why a property was not set, from init's words or from the code that libc prints. */
#pragma once

#include "properties/denial.h"

/* Each sets the kind of the denial. `reason` is what follows the name and the value. */
void set_failure_from_init(Arena *arena, const char *reason, Denial *denial);

/* False if the reason is cut short. */
bool set_failure_from_libc(const char *reason, Denial *denial);

/* Whether init's reason is missing, or ends before we can tell which it is. */
bool set_failure_is_cut_short(const char *reason);
