#include "changes/memberships.h"

static const char *const EXEMPTING[] = {"coredomain", "extended_core_property_type", NULL};

/* Every new type gets some of these, so they count only for types that both versions have. */
static const char *const PLACING[] = {"appdomain",
                                      "core_property_type",
                                      "system_property_type",
                                      "system_restricted_property_type",
                                      "system_public_property_type",
                                      "vendor_property_type",
                                      "vendor_restricted_property_type",
                                      "vendor_public_property_type",
                                      NULL};

static void add_once(Arena *arena, Strings *names, const char *name) {
    if (!strings_contain(names, name))
        PUSH(arena, *names, name);
}

static Strings exempting_attributes(const Version *version) {
    Arena *arena = version->analysis->arena;
    const Policy *policy = version->policy;
    Strings names = table_strings(arena, EXEMPTING);
    for (TypeId id = policy->type_count; id < policy->id_count; id++)
        if (ends_with(policy_name(policy, id), "_violators"))
            add_once(arena, &names, policy_name(policy, id));
    if (version->statements)
        EACH (symbol, version->statements->symbols)
            if ((*symbol)->kind == SYMBOL_ATTRIBUTE &&
                ends_with((*symbol)->name->name, "_violators"))
                add_once(arena, &names, (*symbol)->name->name);
    EACH (rule, *version->analysis->rules)
        if ((*rule)->kind == RULE_EMPTY_ATTRIBUTE)
            add_once(arena, &names, (*rule)->attribute);
    strings_sort(&names);
    return names;
}

/* Compiling drops attributes, so one that a binary alone lacks may still have members. */
static bool may_be_dropped(const Version *version, const char *attribute) {
    return !version->other->statements && version->statements &&
           policy_find_id(version->policy, attribute) == NO_ID &&
           !resolver_knows(version->other->analysis->resolver, attribute);
}

static Strings kept_across(const Version *new, TypeId domain, PropertyUse use) {
    const Version *old = new->other;
    TypeId old_domain = new->in_other[domain];
    const Bitset *before = version_properties_of(old, old_domain, use);
    Bitset *kept = version_properties_of(new, domain, use);
    bool only_reads = use == WANTS_TO_READ;
    EACH_BIT (type, kept)
        if (!other_has(new, before, type) ||
            !sides_are_crossed(new->sides, domain, type, only_reads) ||
            sides_are_crossed(old->sides, old_domain, new->in_other[type], only_reads))
            bitset_remove(kept, type);
    return policy_sorted_names(new->analysis->arena, new->policy, kept);
}

static void add_members(const Version *version, const char *attribute, bool needs_partner,
                        MembershipChanges *changes) {
    const Bitset *members = resolver_named(version->analysis->resolver, attribute);
    const Bitset *others = resolver_named(version->other->analysis->resolver, attribute);
    bool is_side = equal(attribute, "coredomain");
    EACH_BIT (type, members) {
        bool has_partner = version->in_other[type] != NO_ID;
        if (other_has(version, others, type) || (needs_partner && !has_partner))
            continue;
        MembershipChange change = {.type = policy_name(version->policy, type),
                                   .attribute = attribute,
                                   .crosses_boundary = has_partner || !is_side,
                                   .cause = cause_of_membership(version, type, attribute)};
        if (is_side && has_partner) {
            const Version *new = version->is_old ? version->other : version;
            TypeId domain = version->is_old ? version->in_other[type] : type;
            change.sets_across = kept_across(new, domain, WANTS_TO_SET);
            change.reads_across = kept_across(new, domain, WANTS_TO_READ);
        }
        PUSH(version->analysis->arena, *changes, change);
    }
}

MembershipChanges memberships_only_in(const Version *version, Skips *skips) {
    Arena *arena = version->analysis->arena;
    MembershipChanges changes = {0};
    Strings exempting = exempting_attributes(version);
    EACH (attribute, exempting) {
        if (!may_be_dropped(version, *attribute))
            add_members(version, *attribute, false, &changes);
        else if (!bitset_is_empty(resolver_named(version->analysis->resolver, *attribute)))
            PUSH(arena, *skips,
                 {format(arena, "members of %s", *attribute),
                  "one side is a binary policy alone, which does not keep that attribute"});
    }
    for (const char *const *attribute = PLACING; *attribute; attribute++)
        if (resolver_knows(version->other->analysis->resolver, *attribute))
            add_members(version, *attribute, true, &changes);
    for (TypeId type = 0; type < version->policy->type_count; type++) {
        TypeId partner = version->in_other[type];
        if (version->policy->types[type].is_permissive &&
            (partner == NO_ID || !version->other->policy->types[partner].is_permissive))
            PUSH(arena, changes,
                 {.type = policy_name(version->policy, type),
                  .attribute = PERMISSIVE,
                  .crosses_boundary = true,
                  .cause = cause_of_permissive(version, type)});
    }
    return changes;
}
