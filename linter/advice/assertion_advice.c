#include "advice/assertion_advice.h"

#include "advice/catch_all.h"
#include "advice/proposal.h"
#include "statements/assertion_text.h"
#include "statements/planned_type.h"
#include "statements/resolved_access.h"

#include <stdio.h>

static const char SETS_NOTHING[] =
    "this domain may not set properties at all, so no type can work: "
    "let a service that has the permission set it instead";

Strings kind_attributes(Analysis *analysis, const char *type) {
    static const char *const kinds[] = {"dev_type",
                                        "file_type",
                                        "data_file_type",
                                        "core_data_file_type",
                                        "exec_type",
                                        "system_file_type",
                                        "vendor_file_type",
                                        "fs_type",
                                        "sysfs_type",
                                        "proc_type",
                                        "debugfs_type",
                                        "service_manager_type",
                                        "hwservice_manager_type",
                                        "vndservice_manager_type"};
    /* The type of /dev is also that of its file system. */
    bool is_device = type_is_in(analysis, type, "dev_type");
    Strings attributes = {0};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (type_is_in(analysis, type, kinds[i]) && !(is_device && equal(kinds[i], "fs_type")))
            PUSH(analysis->arena, attributes, kinds[i]);
    return attributes;
}

const char *quoted_assertion(Analysis *analysis, const AccessStatement *assertion) {
    const void *key = assertion;
    const char *text = map_find(&analysis->cached_advice, (const char *)&key, sizeof key);
    if (!text) {
        text = or_empty(assertion_text(analysis->resolver, assertion));
        *map_slot(analysis->arena, &analysis->cached_advice,
                  arena_copy(analysis->arena, (const void *)&key, sizeof key), sizeof key) =
            (void *)text;
    }
    return *text ? text : NULL;
}

/* A log can plan a thousand types, and they have few sets of attributes between them. */
bool assertion_covers_planned(Analysis *analysis, const AccessStatement *assertion,
                              const Strings *attributes) {
    enum { LONGEST_KEY = 1024 };
    char key[LONGEST_KEY];
    size_t length = (size_t)snprintf(key, sizeof key, "planned %u", assertion->target->index);
    EACH (name, *attributes)
        if (length < sizeof key)
            length += (size_t)snprintf(key + length, sizeof key - length, " %s", *name);
    const char *known = length < sizeof key ? map_get(&analysis->cached_advice, key) : NULL;
    if (known)
        return *known;
    bool covers = expr_covers_planned(analysis->resolver, assertion->target, attributes);
    map_put(analysis->arena, &analysis->cached_advice, arena_strdup(analysis->arena, key),
            covers ? "covers" : "");
    return covers;
}

static bool is_users_app(Analysis *analysis, const char *domain) {
    return type_is_in(analysis, domain, "untrusted_app_all") || strstr(domain, "isolated_app");
}

static bool has_permission(const Analysis *analysis, const Violation *access, const char *name) {
    return access->permissions & policy_find_permission(analysis->policy, access->class_id, name);
}

const char *hal_role_line(Analysis *analysis, const AccessStatement *assertion,
                          const Violation *access) {
    Arena *arena = analysis->arena;
    const char *domain = policy_name(analysis->policy, access->source);
    bool adds = has_permission(analysis, access, "add");
    const char *role = adds ? "server" : "client";
    if ((!adds && !has_permission(analysis, access, "find")) || is_users_app(analysis, domain))
        return NULL;
    Strings words = split(arena, or_empty(quoted_assertion(analysis, assertion)), ' ');
    EACH (word, words)
        if (starts_with(*word, "-hal_") && ends_with(*word, format(arena, "_%s", role)))
            return format(arena, "hal_%s_domain(%s, %.*s)", role, domain,
                          (int)(strlen(*word) - strlen(role) - strlen("-_")), *word + 1);
    return NULL;
}

/* What Treble keeps apart, and the way round. */
static const char *boundary_advice(Analysis *analysis, const Violation *access) {
    const char *domain = policy_name(analysis->policy, access->source);
    const char *type = policy_name(analysis->policy, access->target);
    bool is_core = type_is_in(analysis, domain, "coredomain");
    if (type_is_in(analysis, type, "property_type") || equal(type, "property_socket"))
        return NULL;
    if (is_users_app(analysis, domain))
        return "Android closes this to the apps that a user installs: remove the access, and "
               "change the app";
    if (starts_with(analysis->policy->classes[access->class_id].name, "unix_") &&
        type_is_in(analysis, type, "domain") && is_core != type_is_in(analysis, type, "coredomain"))
        return "system and vendor code may not talk through a socket: use a HAL";
    if (!type_is_in(analysis, type, "data_file_type") ||
        is_core == type_is_in(analysis, type, "core_data_file_type"))
        return NULL;
    return is_core
               ? "system code may not open the vendor's data: have a HAL open the file, and pass "
                 "its descriptor"
               : "vendor code may not open the system's data: move its files to /data/vendor, "
                 "and label them there";
}

static bool own_type_would_help(Analysis *analysis, const AccessStatement *assertion,
                                const char *type) {
    const Symbol *symbol = statements_find(analysis->device->policy.statements, type);
    if (symbol && symbol->declared.file && symbol->declared.file->partition != PARTITION_SYSTEM)
        return false;
    if (ends_with(type, "service") && !starts_with(type, "default_"))
        return false; /* the service has one */
    Strings attributes = kind_attributes(analysis, type);
    return !assertion_covers_planned(analysis, assertion, &attributes);
}

static bool is_barred_from_socket(Analysis *analysis, TypeId domain) {
    Resolver *resolver = analysis->resolver;
    Proposal socket = proposal_for_socket(analysis, domain);
    EACH (assertion, analysis->device->policy.statements->assertions)
        EACH (step, socket.grants)
            if (resolver_permissions(resolver, assertion->access, step->class_id) &
                    step->permissions &&
                resolver_covers(resolver, assertion, domain, step->target))
                return true;
    return false;
}

const char *advice_for_barred_setter(Analysis *analysis, TypeId domain) {
    const char *name = policy_name(analysis->policy, domain);
    const char *key = format(analysis->arena, "setter %s", name);
    if (!map_get(&analysis->cached_advice, key)) {
        bool is_barred = analysis->device->policy.statements
                             ? is_barred_from_socket(analysis, domain)
                             : is_users_app(analysis, name);
        map_put(analysis->arena, &analysis->cached_advice, key, is_barred ? SETS_NOTHING : "");
    }
    const char *advice = map_get(&analysis->cached_advice, key);
    return *advice ? advice : NULL;
}

static const char *advice_by_label(Analysis *analysis, const char *domain, const char *type) {
    const char *unlabelled =
        advice_for_unlabelled(analysis, type, !type_is_in(analysis, domain, "coredomain"));
    if (unlabelled)
        return unlabelled;
    if (equal(type, "property_socket"))
        return SETS_NOTHING;
    if (type_is_in(analysis, type, "property_type"))
        return "remove the access; if the domain needs a property like this, give it a name and a "
               "type of its own";
    if (type_is_in(analysis, type, "domain"))
        return "remove the access, or move the work to a domain that the assertion exempts";
    return NULL;
}

AssertionAdvice advice_for_assertion(Analysis *analysis, const AccessStatement *assertion,
                                     const Violation *access) {
    const char *domain = policy_name(analysis->policy, access->source);
    const char *type = policy_name(analysis->policy, access->target);
    const char *text = NULL;
    if (has_permission(analysis, access, "dac_override") ||
        has_permission(analysis, access, "dac_read_search"))
        text = "the process runs as root and uses a file that is not root's: change the file's "
               "owner or mode, or add the file's group to the service";
    else if (has_permission(analysis, access, "entrypoint") &&
             !type_is_in(analysis, type, "exec_type"))
        text = "a domain is entered only through a program's own type: label the program with a "
               "type that has exec_type";
    else if (type_is_in(analysis, domain, "isolated_app_all") && !equal(domain, "isolated_app"))
        text = "Android closes this to every isolated app: remove the access, or write "
               "-isolated_app_all where the rule says -isolated_app";
    else if ((text = hal_role_line(analysis, assertion, access)))
        text = format(analysis->arena,
                      has_permission(analysis, access, "add")
                          ? "if it should provide this HAL, make it a server: %s"
                          : "if it should use this HAL, make it a client: %s",
                      text);
    else if (access->class_id == analysis->device->property_access.set_class)
        text = advice_for_barred_setter(analysis, access->source);
    if (!text && (text = boundary_advice(analysis, access)))
        return (AssertionAdvice){text, true};
    if (text || (text = advice_by_label(analysis, domain, type)))
        return (AssertionAdvice){text, false};
    const char *key = format(analysis->arena, "own type %p %s", (const void *)assertion, type);
    if (!map_get(&analysis->cached_advice, key))
        map_put(analysis->arena, &analysis->cached_advice, key,
                own_type_would_help(analysis, assertion, type) ? "helps" : "");
    if (*(const char *)map_get(&analysis->cached_advice, key))
        return (AssertionAdvice){"remove the access; if the domain needs this object, label the "
                                 "object with a type of its own, and grant that",
                                 false};
    return (AssertionAdvice){
        "remove the access, or move the work to a domain that the assertion exempts", true};
}
