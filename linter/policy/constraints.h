/* Has libsepol compute an access as the kernel does, as if an allow rule granted it. What is still
 * denied then is denied by a constraint. For the child process alone. */
#pragma once

#include "base/list.h"

typedef struct {
    const char *source, *target; /* whole contexts, with their levels */
    const char *class_name;
    Strings permissions;
    const char *changed_type; /* optional: for this question it has `attributes` too */
    Strings attributes;
    bool is_new_type; /* and no others: it stands in for a type that is not declared yet */
} AccessQuestion;

struct policydb;

/* False if libsepol cannot compute with this policy. */
bool constraints_start(struct policydb *database);

/* Bit N of `denied` stands for the Nth permission. False if the policy does not know a name or a
 * level. */
bool constraints_deny(Arena *arena, struct policydb *database, const AccessQuestion *question,
                      uint32_t *denied);
