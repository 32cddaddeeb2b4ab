/* What the policy allows, as libsepol read it.
 *
 * Types and attributes share one range of ids: concrete types first, attributes after them. A set
 * of types is a bitset of `type_count` bits. Rules keep their attributes and are indexed once, by
 * class and source. Both branches of a conditional count as allowed. */
#pragma once

#include "base/bitset.h"
#include "base/file.h"
#include "base/map.h"

#define NO_ID UINT32_MAX

enum { MAX_PERMISSIONS = 32, EXTENDED_VALUE_COUNT = 65536 };

typedef uint32_t TypeId;
typedef uint32_t ClassId;
typedef uint32_t Permissions;

typedef enum { EXTENDED_NONE, EXTENDED_IOCTL, EXTENDED_NLMSG } ExtendedKind;

typedef struct {
    TypeId target;
    Permissions permissions;
} AllowRule;

/* One class's rules for one source. */
typedef struct {
    TypeId source;
    Permissions any_permission;
    const AllowRule *rules;
    uint32_t rule_count;
} SourceRules;

/* An allowx rule. `bits` are the low bytes under `driver`, or whole drivers. */
typedef struct {
    TypeId source, target;
    uint32_t bits[8];
    uint16_t class_id;
    uint8_t kind, driver;
    bool is_whole_drivers;
} ExtendedRule;

typedef struct {
    const char *name;
    const char *permission_names[MAX_PERMISSIONS];
    Permissions all_permissions;
    LIST(SourceRules) sources;
    LIST(const ExtendedRule *) extended; /* by source */
} PolicyClass;

typedef struct {
    const char *name;
    Bitset *members; /* attributes only */
    TypeId id;
    bool is_permissive;
} PolicyType;

/* A process of `source` that executes a file of `executable` enters `domain`. */
typedef struct {
    TypeId source, executable, domain;
} DomainTransition;

typedef struct {
    const char *file_system, *path;
    TypeId type;
} GenfsEntry;

typedef struct {
    uint32_t type_count, id_count, class_count;
    LIST(const DomainTransition) transitions;
    LIST(GenfsEntry) genfs;
    Strings booleans;
    PolicyType *types;
    PolicyClass *classes;
    Map types_by_name; /* aliases too */
    Map classes_by_name;
} Policy;

/* These give NO_ID, or no permission, for a name that the policy lacks. */
TypeId policy_find_id(const Policy *policy, const char *name);
TypeId policy_find_type(const Policy *policy, const char *name);
ClassId policy_find_class(const Policy *policy, const char *name);
Permissions policy_find_permission(const Policy *policy, ClassId class_id, const char *name);

Strings policy_permission_names(Arena *arena, const Policy *policy, ClassId class_id,
                                Permissions permissions);
Strings policy_sorted_names(Arena *arena, const Policy *policy, const Bitset *types);

static inline const char *policy_name(const Policy *policy, TypeId id) {
    return policy->types[id].name;
}

/* Whether `id` is `type`, or an attribute of it. */
static inline bool policy_covers(const Policy *policy, TypeId id, TypeId type) {
    return id == type || (id >= policy->type_count && bitset_has(policy->types[id].members, type));
}

/* Adds `id`, or its members, to a set of types. */
void policy_add_members(const Policy *policy, TypeId id, Bitset *types);

Permissions policy_allowed(const Policy *policy, TypeId source, TypeId target, ClassId class_id);

/* The types on which `source` holds any of the permissions, and the reverse. */
Bitset *policy_targets(Arena *arena, const Policy *policy, TypeId source, ClassId class_id,
                       Permissions permissions);
Bitset *policy_sources(Arena *arena, const Policy *policy, TypeId target, ClassId class_id,
                       Permissions permissions);

/* The domain that `source` enters by executing a file of that type, or NO_ID if it stays. */
TypeId policy_transition(const Policy *policy, TypeId source, TypeId executable);

bool extended_rule_intersects(const ExtendedRule *rule, const Bitset *values);
const char *extended_kind_name(ExtendedKind kind);

bool policy_is_binary(const File *file);
