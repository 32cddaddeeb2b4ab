#include "check/advice.h"

#include "base/android.h"
#include "check/lawful.h"

static bool is_platform_type(const Checker *checker, const char *type) {
    const Symbol *symbol = statements_find(checker->device->policy.statements, type);
    if (symbol)
        return symbol->declared.file->partition == PARTITION_SYSTEM;
    const ContextEntries *labels = contexts_of_type(checker->device->property_contexts, type);
    return labels->count && labels->items[0]->where.file->partition == PARTITION_SYSTEM;
}

const char *type_owner(Checker *checker, const char *type) {
    bool is_systems = checker_is_in(checker, type, "system_property_type");
    if (is_systems != checker_is_in(checker, type, "vendor_property_type"))
        return is_systems ? "system" : "vendor";
    if (equal(type, "vendor_default_prop"))
        return "vendor";
    if (checker_is_in(checker, type, "extended_core_property_type") ||
        checker_is_in(checker, type, "core_property_type"))
        return "system";
    const Symbol *symbol = statements_find(checker->device->policy.statements, type);
    const ContextEntries *labels = contexts_of_type(checker->device->property_contexts, type);
    if (!symbol && !labels->count)
        return NULL;
    return is_vendor_side((symbol ? symbol->declared : labels->items[0]->where).file->partition)
               ? "vendor"
               : "system";
}

const char *advice_for_unlabelled(Checker *checker, const char *type, bool is_for_vendor) {
    bool has_owners = checker->device->facts.sdk >= ANDROID_11;
    if (equal(type, "vendor_default_prop") && is_for_vendor)
        return format(
            checker->arena,
            "the name has no label of its own: declare a type (%s), label the name with it in "
            "the vendor's property_contexts, and grant that",
            has_owners ? "vendor_internal_prop(vendor_NAME_prop)"
                       : "type vendor_NAME_prop, property_type");
    if (equal(type, "vendor_default_prop"))
        return "the name is the vendor's and has no label of its own: to read it, label it with a "
               "vendor type that "
               "coredomains may read; to set it, call a HAL, or rename it into the system's "
               "namespace";
    if (!equal(type, "default_prop"))
        return NULL;
    return is_for_vendor ? "the name has no label and is outside the vendor's namespaces: rename "
                           "it under vendor., "
                           "ro.vendor. or persist.vendor. and label it; if system code owns it, it "
                           "belongs in a system-side file"
                         : "the name has no label of its own: declare a type on the system side, "
                           "label the name with it, and grant that";
}

/* The domains that the extended core rules would shut out. */
static Bitset *vendor_users(Checker *checker, TypeId type) {
    const Device *device = checker->device;
    Bitset *users =
        policy_sources(checker->arena, checker->policy, type, device->property_access.read_class,
                       device->property_access.read_permissions);
    bitset_or(users, policy_sources(checker->arena, checker->policy, type,
                                    device->property_access.set_class,
                                    device->property_access.set_permission));
    bitset_and(users, resolver_named(checker->resolver, "domain"));
    static const char *const exempt[] = {"coredomain", "appdomain", "vendor_init"};
    for (size_t i = 0; i < COUNT_OF(exempt); i++)
        bitset_subtract(users, resolver_named(checker->resolver, exempt[i]));
    return users;
}

/* The scope that lets the other side keep what it has, and `new_reader`, if any, read. */
static const char *narrowest_scope(Checker *checker, const char *type, const char *owner,
                                   const char *new_reader) {
    Arena *arena = checker->arena;
    const Device *device = checker->device;
    Bitset *outsiders = bitset_copy(arena, resolver_named(checker->resolver, "coredomain"));
    if (equal(owner, "system"))
        bitset_invert(outsiders);
    bitset_subtract(outsiders, resolver_named(checker->resolver, "init"));
    TypeId id = policy_find_type(checker->policy, type);
    if (bitset_intersects(outsiders, policy_sources(arena, checker->policy, id,
                                                    device->property_access.set_class,
                                                    device->property_access.set_permission)))
        return "public";
    bitset_subtract(outsiders, resolver_named(checker->resolver, "dumpstate"));
    bool is_read =
        bitset_has(outsiders, policy_find_type(checker->policy, or_empty(new_reader))) ||
        bitset_intersects(outsiders, policy_sources(arena, checker->policy, id,
                                                    device->property_access.read_class,
                                                    device->property_access.read_permissions));
    return is_read ? "restricted" : "internal";
}

static const char *vendor_write_fix(Checker *checker, const char *type) {
    Arena *arena = checker->arena;
    const Device *device = checker->device;
    int sdk = device->facts.sdk;
    const char *unlabelled = advice_for_unlabelled(checker, type, false);
    if (unlabelled)
        return unlabelled;
    Strings users = policy_sorted_names(
        arena, checker->policy, vendor_users(checker, policy_find_type(checker->policy, type)));
    if (users.count || is_platform_type(checker, type))
        return format(arena,
                      "%s: make a HAL call instead, or set a system property and let an init "
                      "trigger copy it to the vendor's",
                      users.count ? format(arena,
                                           "vendor domain%s %s use%s this type too, and "
                                           "extended_core_property_type would break that",
                                           plural(users.count), join_some(arena, &users, 3),
                                           users.count == 1 ? "s" : "")
                                  : "this type is the platform's and cannot change sides");
    const char *fix = format(arena,
                             "no vendor domain uses this type, so it can become a %s type with "
                             "extended_core_property_type",
                             sdk >= ANDROID_11 ? "system_ext" : "system-side");
    if (sdk < ANDROID_11)
        return fix;
    const char *scope = narrowest_scope(checker, type, "system", NULL);
    if (equal(scope, "internal"))
        return fix;
    return format(arena,
                  "%s (declared %s, for vendor_init or the apps outside coredomain that use it)",
                  fix, scope);
}

static void advise_vendor_write(Checker *checker, Draft *draft) {
    const char *key = format(checker->arena, "write %s", draft->finding.type);
    if (!map_get(&checker->cached_advice, key))
        map_put(checker->arena, &checker->cached_advice, key,
                vendor_write_fix(checker, draft->finding.type));
    draft->finding.fix = map_get(&checker->cached_advice, key);
    /* From Android 11 a violator's write builds only with both halves. */
    if (!checker_is_in(checker, draft->finding.domain, "system_writes_vendor_properties_violators"))
        return;
    Locations places = grants_of_membership(checker->grants, "vendor_public_property_type",
                                            policy_find_type(checker->policy, draft->finding.type));
    if (places.count)
        finding_relate(checker->arena, &draft->finding,
                       "the write also depends on the type being public", places.items[0], false);
}

static void advise_extended_core(Checker *checker, Draft *draft) {
    Arena *arena = checker->arena;
    const Device *device = checker->device;
    Finding *finding = &draft->finding;
    TypeId type = policy_find_type(checker->policy, finding->type);
    Bitset *writers =
        policy_sources(arena, checker->policy, type, device->property_access.set_class,
                       device->property_access.set_permission);
    bitset_and(writers, resolver_named(checker->resolver, "coredomain"));
    bitset_subtract(writers, resolver_named(checker->resolver, "init"));
    Strings names = policy_sorted_names(arena, checker->policy, writers);
    if (!names.count)
        finding->fix = format(arena,
                              "no coredomain sets %s, so it can be a vendor type: take "
                              "extended_core_property_type off it",
                              finding->type);
    else
        finding->fix = format(arena,
                              "%s may set this type, so it must stay on the system side: remove "
                              "%s's access, and pass the value "
                              "through a HAL call or an init trigger",
                              join_some(arena, &names, 3), finding->domain);
    Locations places = grants_of_membership(checker->grants, "extended_core_property_type", type);
    if (places.count)
        finding_relate(arena, finding, "the type joins extended_core_property_type here",
                       places.items[0], false);
}

/* The record's fix widens the type's scope, which only its owner can do. */
static void advise_scope(Checker *checker, Draft *draft) {
    Finding *finding = &draft->finding;
    bool is_for_vendor = !checker_is_in(checker, finding->domain, "coredomain");
    const char *unlabelled = advice_for_unlabelled(checker, finding->type, is_for_vendor);
    if (unlabelled)
        finding->fix = unlabelled;
    else if (is_platform_type(checker, finding->type))
        finding->fix = "the platform fixes this type's scope: remove the access, and use a "
                       "property of your own side or a HAL call";
    else if (is_for_vendor &&
             checker_is_in(checker, finding->type, "extended_core_property_type") &&
             !equal(finding->domain, "vendor_init"))
        advise_extended_core(checker, draft);
}

static void advise_owner(Checker *checker, Draft *draft) {
    const char *owner = type_owner(checker, draft->finding.type);
    owner = owner ? owner : "vendor";
    draft->finding.fix = format(
        checker->arena, "declare it with %s_%s_prop, the narrowest scope that covers its users",
        owner, narrowest_scope(checker, draft->finding.type, owner, draft->finding.domain));
}

static const PropertyContexts *system_contexts(Checker *checker) {
    if (!checker->system_contexts) {
        checker->system_contexts = contexts_new(checker->arena, false);
        EACH (entry, checker->device->property_contexts->entries)
            if (!is_vendor_side((*entry)->where.file->partition))
                contexts_index(checker->system_contexts, *entry);
    }
    return checker->system_contexts;
}

static void advise_vendor_name(Checker *checker, Draft *draft) {
    Arena *arena = checker->arena;
    Finding *finding = &draft->finding;
    const char *name = finding->property;
    const char *service = strchr(name, '$');
    if (starts_with(name, "ctl.") && service && !starts_with(name, "ctl.start$") &&
        !starts_with(name, "ctl.stop$")) {
        finding->fix = "of the ctl.*$ forms only ctl.start$ and ctl.stop$ pass: rename the service "
                       "to vendor.NAME, and label "
                       "ctl.vendor.NAME, which covers start, stop and restart";
    } else if (starts_with(name, "ctl.") || starts_with(name, "init.svc.")) {
        service = service ? service + 1 : name + strlen(name[0] == 'c' ? "ctl." : "init.svc.");
        finding->fix = format(
            arena,
            "rename the service to vendor.%s in its .rc file, and this entry to %.*svendor.%s",
            service, (int)(service - name), name, service);
    } else {
        const ContextEntry *shadowed = contexts_lookup(system_contexts(checker), name).entry;
        if (!shadowed || equal(shadowed->name, "*"))
            return;
        finding->detail =
            format(arena, "it shadows the platform's %s, labelled %s (%s)", shadowed->name,
                   shadowed->type, location_string(arena, shadowed->where));
        finding_relate(arena, finding, format(arena, "it shadows this entry, %s", shadowed->name),
                       shadowed->where, true);
    }
}

void advice_apply(Checker *checker, const char *name, Draft *draft) {
    static const struct {
        const char *name;
        void (*advise)(Checker *checker, Draft *draft);
    } advisers[] = {
        {"extended-core", advise_extended_core},
        {"owner", advise_owner},
        {"scope", advise_scope},
        {"vendor-name", advise_vendor_name},
        {"vendor-write", advise_vendor_write},
    };
    for (size_t i = 0; i < COUNT_OF(advisers); i++) {
        if (equal(advisers[i].name, name)) {
            advisers[i].advise(checker, draft);
            return;
        }
    }
    run_set_error(checker->run, draft->finding.rule->where, "unknown advice '%s'", name);
}

const char *advice_for_assertion(Checker *checker, const char *domain, const char *type) {
    const char *unlabelled =
        advice_for_unlabelled(checker, type, !checker_is_in(checker, domain, "coredomain"));
    if (unlabelled)
        return unlabelled;
    if (equal(type, "property_socket"))
        return "this domain may not set properties at all: have a service that may, set it on its "
               "behalf";
    if (checker_is_in(checker, type, "property_type"))
        return "remove the access; if the domain needs a property like this, give it a name and a "
               "type of its own";
    if (checker_is_in(checker, type, "domain"))
        return "remove the access, or move the work to a domain that the assertion exempts";
    return "remove the access; if the domain needs this object, label the object with a type of "
           "its own, and grant that";
}

static const char *vendor_init_fix(Checker *checker, const char *type, PropertyUse use) {
    const char *unlabelled = advice_for_unlabelled(checker, type, true);
    if (unlabelled)
        return unlabelled;
    TypeId id = policy_find_type(checker->policy, type);
    if (id == NO_ID)
        return "give the name a label that the policy declares";
    Proposal proposal =
        proposal_for_property(checker, policy_find_type(checker->policy, "vendor_init"), id, use);
    bool can_tell =
        checker->device->policy.statements || equal(or_empty(type_owner(checker, type)), "vendor");
    bool is_lawful = can_tell && !proposal_refusals(checker, &proposal).count;
    const char *move =
        use == WANTS_TO_SET
            ? "the line belongs in a system-side file (system_ext or product)"
            : "move the block to a system-side script, or trigger on a vendor. property";
    if (is_lawful && equal(or_empty(type_owner(checker, type)), "vendor"))
        return format(checker->arena, "add %s to the vendor policy", proposal.lines.items[0]);
    if (is_lawful)
        return format(checker->arena, "%s; or add %s, which no rule forbids", move,
                      proposal.lines.items[0]);
    return format(checker->arena, "vendor_init cannot be given this label, so %s", move);
}

const char *advice_for_vendor_init(Checker *checker, const char *type, PropertyUse use) {
    const char *key = format(checker->arena, "vendor_init %d %s", use, type);
    if (!map_get(&checker->cached_advice, key))
        map_put(checker->arena, &checker->cached_advice, key, vendor_init_fix(checker, type, use));
    return map_get(&checker->cached_advice, key);
}
