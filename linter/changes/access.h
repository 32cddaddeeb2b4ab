/* The access that one version allows and the other does not. */
#pragma once

#include "changes/cause.h"

/* Ids are those of the version that allows it. */
typedef struct {
    TypeId source, target;
    Permissions permissions;
    uint16_t class_id;
    bool crosses_boundary;
    const Cause *cause;
} AccessChange;

/* By class, source and target. A pair whose permissions have several causes comes once for each. */
typedef LIST(AccessChange) AccessChanges;

/* Without `has_every_class`, only access to properties. False past the limit on changes. */
bool access_only_in(const Version *version, bool has_every_class, AccessChanges *changes);

/* The pair and class at `*at` with all its permissions and its main cause. Moves `*at` past it. */
AccessChange access_next_whole(const AccessChanges *changes, size_t *at);
