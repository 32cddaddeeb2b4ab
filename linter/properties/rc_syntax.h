/* The lines of a script that init's parser refuses, release by release. */
#pragma once

#include "properties/rc_file.h"

typedef struct {
    const char *cause; /* one word that baselines store */
    const char *problem, *fix;
    const char *section; /* the service's name or the action's trigger */
    const RcLine *line;
} RcFault;

typedef LIST(RcFault) RcFaults;

RcFaults rc_syntax_faults(Arena *arena, const RcFile *script, int sdk, bool needs_user);
