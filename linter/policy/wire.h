/* The flat form in which the libsepol process hands a policy over. In order:
 *
 *   WireHeader
 *   WireMember[member_count]
 *   WireSource[source_count]      by class, then by source
 *   AllowRule[rule_count]         in the order of their sources
 *   ExtendedRule[extended_count]  by source
 *   uint32_t[alias_count]         the aliases' types
 *   uint8_t[id_count]             permissive or not
 *   NUL-terminated names          ids; aliases; each class and its 32 permissions */
#pragma once

#include "policy/policy.h"

typedef struct {
    uint32_t type_count, id_count, alias_count, class_count;
    uint32_t member_count, source_count, rule_count, extended_count;
    uint32_t name_bytes;
} WireHeader;

typedef struct {
    TypeId attribute, type;
} WireMember;

typedef struct {
    ClassId class_id;
    TypeId source;
    Permissions any_permission;
    uint32_t rule_count;
} WireSource;

struct policydb;

/* False if the policy refers to things that it does not define. */
bool wire_export(Arena *arena, struct policydb *database, Text *wire);

/* The policy points into `wire`. NULL if `wire` is not whole. */
Policy *wire_import(Arena *arena, Span wire);
