#include "analysis/app_domain.h"

#include <limits.h>
#include <strings.h>

typedef struct {
    const char *user, *seinfo, *name;
    bool is_privileged;
    int target_sdk;
} Process;

/* A tag is known by the file that keys.conf gives it, or else by its name. */
static bool tag_is(const MacPermissions *permissions, const char *tag, const char *certificate) {
    bool has_file = false;
    EACH (key, permissions->key_files) {
        if (equal(key->tag, tag) && equal(key->name, certificate))
            return true;
        has_file |= equal(key->tag, tag);
    }
    return !has_file && *tag == '@' && strcasecmp(tag + 1, certificate) == 0;
}

/* A certificate that no signer names may be a copy of one that is named, so we do not know. */
static const char *seinfo_of(const MacPermissions *permissions, const App *app) {
    static const char *const usual[] = {"testkey", "shared", "media", "platform", NULL};
    const char *seinfo = table_index(usual, app->certificate) >= 0 ? "default" : NULL;
    EACH (rule, permissions->rules) {
        if (rule->certificates.count != 1 ||
            !tag_is(permissions, rule->certificates.items[0], app->certificate))
            continue;
        if (equal(or_empty(rule->package), app->package))
            return rule->seinfo;
        seinfo = rule->package ? seinfo : rule->seinfo;
    }
    return seinfo;
}

/* The package manager's own shared users, which are all privileged. NULL for any other. */
static const char *system_user(const char *shared_user) {
    static const char *const users[][2] = {
        {"android.uid.system", "system"},
        {"android.uid.phone", "radio"},
        {"android.uid.log", "log"},
        {"android.uid.nfc", "nfc"},
        {"android.uid.bluetooth", "bluetooth"},
        {"android.uid.shell", "shell"},
        {"android.uid.se", "secure_element"},
        {"android.uid.networkstack", "network_stack"},
        {"android.uid.uwb", "uwb"},
    };
    for (size_t i = 0; i < COUNT_OF(users); i++)
        if (equal(or_empty(shared_user), users[i][0]))
            return users[i][1];
    return NULL;
}

/* How closely a selector fits: 0 if it is absent, most if it is exact, -1 if it does not fit. */
static int fit(const char *selector, const char *value) {
    if (!selector)
        return 0;
    if (!ends_with(selector, "*"))
        return strcasecmp(selector, value) == 0 ? INT_MAX : -1;
    return strncasecmp(selector, value, strlen(selector) - 1) == 0 ? (int)strlen(selector) : -1;
}

enum { RANK_COUNT = 6 };

/* As libselinux orders the entries; the earlier ranks decide. False if the entry does not match. */
static bool rank(const SeappLine *entry, const Process *process, int ranks[RANK_COUNT]) {
    static const SeappKey of_others[] = {SEAPP_IS_SYSTEM_SERVER, SEAPP_FROM_RUN_AS,
                                         SEAPP_IS_ISOLATED_COMPUTE_APP, SEAPP_IS_SDK_SANDBOX_AUDIT,
                                         SEAPP_IS_SDK_SANDBOX_NEXT};
    const char *const *values = entry->values;
    int least_sdk = 0;
    parse_count(or_empty(values[SEAPP_MIN_TARGET_SDK]), &least_sdk);
    ranks[0] = fit(values[SEAPP_IS_EPHEMERAL_APP], "false");
    ranks[1] = fit(values[SEAPP_USER], process->user);
    ranks[2] = fit(values[SEAPP_SEINFO], process->seinfo);
    ranks[3] = fit(values[SEAPP_NAME], process->name);
    ranks[4] = fit(values[SEAPP_IS_PRIV_APP], process->is_privileged ? "true" : "false");
    ranks[5] = least_sdk <= process->target_sdk ? least_sdk : -1;
    bool matches = values[SEAPP_DOMAIN] && !entry->fault.cause;
    for (size_t i = 0; i < COUNT_OF(of_others); i++)
        matches &= fit(values[of_others[i]], "false") >= 0;
    for (size_t i = 0; i < RANK_COUNT; i++)
        matches &= ranks[i] >= 0;
    return matches;
}

/* "" if there is none. */
static const char *domain_of(const SeappContexts *contexts, const Process *process) {
    const char *domain = "";
    int best[RANK_COUNT] = {-1};
    EACH (entry, contexts->entries) {
        int ranks[RANK_COUNT];
        if (!rank(*entry, process, ranks))
            continue;
        size_t i = 0;
        while (i + 1 < RANK_COUNT && ranks[i] == best[i])
            i++;
        if (ranks[i] > best[i]) {
            memcpy(best, ranks, sizeof best);
            domain = (*entry)->values[SEAPP_DOMAIN];
        }
    }
    return domain;
}

const char *app_domain(const DeviceLabels *labels, const App *app) {
    const MacPermissions *permissions = &labels->mac_permissions;
    const char *user = system_user(app->shared_user);
    const char *seinfo = seinfo_of(permissions, app);
    /* The process named "system" is system_server. */
    if (!seinfo || !permissions->has_platform_file || permissions->faults.count ||
        app->has_isolated_process || strings_contain(&app->processes, "system"))
        return NULL;
    const char *domain = NULL;
    EACH (name, app->processes) {
        Process process = {user ? user : "_app", seinfo, *name, app->is_privileged || user,
                           app->target_sdk ? app->target_sdk : INT_MAX};
        const char *own = domain_of(&labels->seapp, &process);
        /* Another app of a shared user can make all of them privileged. */
        process.is_privileged |= app->shared_user != NULL;
        if (!*own || (domain && !equal(domain, own)) ||
            !equal(own, domain_of(&labels->seapp, &process)))
            return NULL;
        domain = own;
    }
    return domain;
}
