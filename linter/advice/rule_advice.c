#include "advice/rule_advice.h"

#include "advice/catch_all.h"
#include "analysis/property_owner.h"
#include "base/android.h"
#include "findings/template.h"

static const char *vendor_write_fix(Analysis *analysis, const char *type) {
    Arena *arena = analysis->arena;
    const Device *device = analysis->device;
    int sdk = device->facts.sdk;
    const char *unlabelled = advice_for_unlabelled(analysis, type, false);
    if (unlabelled)
        return unlabelled;
    Strings users = policy_sorted_names(
        arena, analysis->policy, vendor_users(analysis, policy_find_type(analysis->policy, type)));
    if (users.count || is_platform_type(analysis, type))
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
    const char *scope = narrowest_scope(analysis, type, "system", NULL);
    if (equal(scope, "internal"))
        return fix;
    return format(arena,
                  "%s (declared %s, for vendor_init or the apps outside coredomain that use it)",
                  fix, scope);
}

static void advise_vendor_write(Analysis *analysis, Draft *draft) {
    const char *key = format(analysis->arena, "write %s", draft->finding.type);
    if (!map_get(&analysis->cached_advice, key))
        map_put(analysis->arena, &analysis->cached_advice, key,
                vendor_write_fix(analysis, draft->finding.type));
    draft->finding.fix = map_get(&analysis->cached_advice, key);
    /* From Android 11 a violator's write builds only with both halves. */
    if (!type_is_in(analysis, draft->finding.domain, "system_writes_vendor_properties_violators"))
        return;
    Locations places =
        grants_of_membership(analysis->grants, "vendor_public_property_type",
                             policy_find_type(analysis->policy, draft->finding.type));
    if (places.count)
        finding_relate(analysis->arena, &draft->finding,
                       "the write also depends on the type being public", places.items[0], false);
}

static void advise_extended_core(Analysis *analysis, Draft *draft) {
    Arena *arena = analysis->arena;
    Finding *finding = &draft->finding;
    TypeId type = policy_find_type(analysis->policy, finding->type);
    Bitset *writers = property_users(analysis, type, WANTS_TO_SET);
    bitset_and(writers, resolver_named(analysis->resolver, "coredomain"));
    bitset_subtract(writers, resolver_named(analysis->resolver, "init"));
    Strings names = policy_sorted_names(arena, analysis->policy, writers);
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
    Locations places = grants_of_membership(analysis->grants, "extended_core_property_type", type);
    if (places.count)
        finding_relate(arena, finding, "the type joins extended_core_property_type here",
                       places.items[0], false);
}

/* The record's fix widens the type's scope, which only its owner can do. */
static void advise_scope(Analysis *analysis, Draft *draft) {
    Finding *finding = &draft->finding;
    bool is_for_vendor = !type_is_in(analysis, finding->domain, "coredomain");
    const char *unlabelled = advice_for_unlabelled(analysis, finding->type, is_for_vendor);
    if (unlabelled)
        finding->fix = unlabelled;
    else if (is_platform_type(analysis, finding->type))
        finding->fix = "the platform fixes this type's scope: remove the access, and use a "
                       "property of your own side or a HAL call";
    else if (is_for_vendor && type_is_in(analysis, finding->type, "extended_core_property_type") &&
             !equal(finding->domain, "vendor_init"))
        advise_extended_core(analysis, draft);
}

static void advise_owner(Analysis *analysis, Draft *draft) {
    const char *owner = type_owner(analysis, draft->finding.type);
    owner = owner ? owner : "vendor";
    draft->finding.fix = format(
        analysis->arena, "declare it with %s_%s_prop, the narrowest scope that covers its users",
        owner, narrowest_scope(analysis, draft->finding.type, owner, draft->finding.domain));
}

static const PropertyContexts *system_contexts(Analysis *analysis) {
    if (!analysis->system_contexts) {
        analysis->system_contexts = contexts_new(analysis->arena, false);
        EACH (entry, analysis->device->property_contexts->entries)
            if (!is_vendor_side((*entry)->where.file->partition))
                contexts_add_entry(analysis->system_contexts, *entry);
    }
    return analysis->system_contexts;
}

static void advise_vendor_name(Analysis *analysis, Draft *draft) {
    Arena *arena = analysis->arena;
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
        const ContextEntry *shadowed = contexts_lookup(system_contexts(analysis), name).entry;
        if (!shadowed || equal(shadowed->name, "*"))
            return;
        finding->detail =
            format(arena, "it shadows the platform's %s, labelled %s (%s)", shadowed->name,
                   shadowed->type, location_string(arena, shadowed->where));
        finding_relate(arena, finding, format(arena, "it shadows this entry, %s", shadowed->name),
                       shadowed->where, true);
    }
}

static void advice_apply(Analysis *analysis, const char *name, Draft *draft) {
    static const struct {
        const char *name;
        void (*advise)(Analysis *analysis, Draft *draft);
    } advisers[] = {
        {"extended-core", advise_extended_core},
        {"owner", advise_owner},
        {"scope", advise_scope},
        {"vendor-name", advise_vendor_name},
        {"vendor-write", advise_vendor_write},
    };
    for (size_t i = 0; i < COUNT_OF(advisers); i++) {
        if (equal(advisers[i].name, name)) {
            advisers[i].advise(analysis, draft);
            return;
        }
    }
    run_set_error(analysis->run, draft->finding.rule->where, "unknown advice '%s'", name);
}

void draft_advise(Analysis *analysis, Draft *draft) {
    Finding *finding = &draft->finding;
    const Rule *rule = finding->rule;
    if (rule->message) {
        /* A user's message may not say what was found, so the check's own words stay with it. */
        if (!rule->is_built_in)
            finding->detail = finding->headline;
        finding->headline = template_fill(analysis, rule->message, draft, NULL);
    }
    if (rule->fix && (!finding->fix || !rule->is_built_in))
        finding->fix = template_fill(analysis, rule->fix, draft, NULL);
    if (rule->advice)
        advice_apply(analysis, rule->advice, draft);
}
