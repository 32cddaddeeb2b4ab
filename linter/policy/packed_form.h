/* The flat form in which the libsepol process hands a policy over. In order:
 *
 *   PackedHeader
 *   PackedMember[member_count]
 *   KeyedRule[rule_count]
 *   ExtendedRule[extended_count]
 *   DomainTransition[transition_count]
 *   uint32_t[genfs_count]         the types of the genfs entries
 *   uint32_t[alias_count]         the aliases' types
 *   uint8_t[id_count]             permissive or not
 *   NUL-terminated names          ids; aliases; each class and its 32 permissions;
 *                                 each genfs entry's file system and path; booleans */
#pragma once

#include "policy/rule_index.h"

typedef struct {
    uint32_t type_count, id_count, alias_count, class_count;
    uint32_t member_count, rule_count, extended_count;
    uint32_t transition_count, genfs_count, boolean_count, name_bytes;
} PackedHeader;

typedef struct {
    TypeId attribute, type;
} PackedMember;
