/* Finds the accesses that the policy allows and an assertion forbids. */
#pragma once

#include "policy/policy.h"

typedef struct {
    const Bitset *sources;
    const Bitset *targets;      /* when source and target differ */
    const Bitset *self_targets; /* when they are the same type */
} TypePairs;

static inline bool type_pairs_have(const TypePairs *pairs, TypeId source, TypeId target) {
    return bitset_has(pairs->sources, source) &&
           bitset_has(source == target ? pairs->self_targets : pairs->targets, target);
}

typedef struct {
    TypePairs pairs;
    ClassId class_id;
    Permissions permissions;
    ExtendedKind extended;
    const Bitset *values; /* the forbidden ioctl or nlmsg numbers */
} Forbidden;

typedef struct {
    TypeId source, target;
    ClassId class_id;
    Permissions permissions;
    bool is_unfiltered; /* no allowx rule limits the permission, so every number passes */
} Violation;

typedef LIST(Violation) Violations;

/* Scratch space that many searches share. */
typedef struct ViolationSearch ViolationSearch;

ViolationSearch *violation_search_new(Arena *arena, const Policy *policy);

/* Appends one violation for each pair of concrete types. False past the limit on findings. */
bool violations_find(ViolationSearch *search, const Forbidden *forbidden, Violations *found);
