/* Whether a fix has left access as it was. */
#pragma once

#include "device/device.h"

typedef struct {
    Arena *arena;
    const Device *before, *after;
    const Map *new_names; /* of renamed types */
    TypeId *later_ids;    /* by earlier id */
} AccessComparison;

AccessComparison access_comparison_new(Arena *arena, const Device *before, const Device *after,
                                       const Map *new_names);

/* Whether the type, by its earlier name, has and gives the same access in every class. */
bool type_has_same_access(const AccessComparison *comparison, const char *type);

/* Whether every property name has the label that it had. */
bool names_have_same_labels(const AccessComparison *comparison);

/* Whether every path, service and app that had a line still has it. */
bool no_label_is_lost(const AccessComparison *comparison);

const char *name_after(const Map *new_names, const char *name);

/* Whether a domain that may use the property type in `source` may do so `after`, but not `before`.
 */
bool has_borrowed_access(const char *type, const Device *source, const Device *before,
                         const Device *after);
