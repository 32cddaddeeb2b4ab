/* The rules on properties as files write them. They show what no trial builds: other products'
 * folders, and the branches of m4 that this build does not take. */
#pragma once

#include "fixes/planner.h"

typedef struct {
    Bitset *known;
    Strings unknown; /* names that stand for nothing in this policy */
} WrittenSet;

typedef struct {
    WrittenSet domains, types;
    PropertyUse use;
    Location where;
} WrittenRule;

typedef LIST(WrittenRule) WrittenRules;

/* Those of `nearby_files` that name this domain or type. */
WrittenRules written_rules(Planner *planner, Fix *fix, const char *name);

/* Whether the rule is for a domain in `attribute`, or for one outside it. `exempt` do not count. */
bool is_for_member(Planner *planner, const WrittenRule *rule, const char *attribute,
                   const char *const *exempt);
bool is_for_outsider(Planner *planner, const WrittenRule *rule, const char *attribute,
                     const char *const *exempt);
