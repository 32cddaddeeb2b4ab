/* One of the two devices of a comparison. Types are matched with the other's by name. */
#pragma once

#include "analysis/sides.h"

typedef struct Version Version;

struct Version {
    Analysis *analysis;
    const Policy *policy;
    const Statements *statements; /* NULL with a binary policy alone */
    const Sides *sides;
    const Version *other;
    TypeId *in_other; /* for each type; NO_ID if the other lacks it */
    bool is_old;
};

void versions_match(Analysis *old_analysis, Analysis *new_analysis, Version *old, Version *new);

/* The property types that a domain may read, or may set; and the reverse. NO_ID gives none. */
Bitset *version_properties_of(const Version *version, TypeId domain, PropertyUse use);
Bitset *version_users_of(const Version *version, TypeId type, PropertyUse use);

/* Whether the other version has this version's type in the set, which is one of the other's. */
static inline bool other_has(const Version *version, const Bitset *others, TypeId type) {
    return bitset_has(others, version->in_other[type]);
}
