/* Turns the grants of policy sources into a policy's access rules. */
#pragma once

#include "statements/resolver.h"

/* `policy` has the types, attributes and classes that the statements declare. A set of types that
 * has no name becomes an attribute with none, so nothing is expanded. */
void policy_take_grants(Run *run, Policy *policy, const Statements *statements);
