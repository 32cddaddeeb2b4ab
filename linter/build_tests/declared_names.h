/* The types and attributes that some policy folders declare in a user build. That takes m4, and a
 * platform has many frozen policies, so the names are cached. */
#pragma once

#include "build_tests/tester.h"

typedef struct {
    const char *name;
    bool is_attribute;
    const char *folder, *file_name;
    uint32_t line;
} DeclaredName;

typedef struct {
    LIST(const DeclaredName *) all;
    Map by_name;
} DeclaredNames;

/* Of `root`/public, with `has_private` also of `root`/private; each further root adds to the first.
 * NULL if the first has no such folder, which is noted as skipped, or if m4 refuses a file, which
 * is a failure. */
const DeclaredNames *declared_names(Tester *tester, const Strings *roots, bool has_private,
                                    const char *version);

/* The same for one root. */
const DeclaredNames *declared_names_in(Tester *tester, const char *root, bool has_private,
                                       const char *version);

Location declared_at(const Tester *tester, const DeclaredName *name);

static inline bool declares(const DeclaredNames *names, const char *name, bool is_attribute) {
    const DeclaredName *found = map_get(&names->by_name, name);
    return found && found->is_attribute == is_attribute;
}

/* Appends a line "IS-ATTRIBUTE LINE NAME" for each declaration in m4's output. */
void declarations_scan(const File *expanded, Text *found);
