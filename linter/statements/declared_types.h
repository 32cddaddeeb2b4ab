/* Turns the declarations of policy sources into a policy's types, attributes and labels. */
#pragma once

#include "statements/resolver.h"

/* These fail, with no error, on anything that a compiler might refuse: a name of the wrong kind, or
 * two transitions that conflict or have the same file name. The policy has no classes yet. */
Policy *policy_of_types(Arena *arena, const Statements *statements);

/* Call it once the policy has its classes, and its attributes have all their members. */
bool policy_take_transitions(Run *run, Policy *policy, const Statements *statements);
