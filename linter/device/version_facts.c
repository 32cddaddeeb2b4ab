#include "device/version_facts.h"

#include "base/android.h"
#include "device/version_markers.h"

/* Only the platform's own declarations count: a vendor may have coined the same name earlier. */
static bool platform_declares(const void *object, const char *name) {
    const Device *device = object;
    const Symbol *symbol = statements_find(device->policy.statements, name);
    if (symbol && device->policy.statements->has_public_files)
        return symbol->declared.file->partition == PARTITION_SYSTEM;
    return resolver_knows(device->policy.resolver, name);
}

static int infer_sdk(Arena *arena, Device *device) {
    const char *marker = NULL;
    int sdk = version_by_markers(platform_declares, device, &marker);
    PUSH(arena, device->notices,
         format(arena, "SDK %d is inferred from the policy, which has %s (--sdk sets it)", sdk,
                marker ? marker : "nothing of Android 9"));
    return sdk;
}

/* Loose CIL shows the vendor's version in its mapping: shell_30_0 stands for the type shell. */
static const char *mapped_version(Arena *arena, const Symbol *symbol) {
    if (!symbol->is_expanded || !symbol->memberships.count ||
        symbol->memberships.items[0].members->kind != EXPR_NAME)
        return NULL;
    const char *type = symbol->memberships.items[0].members->name;
    const char *name = symbol->name->name;
    if (!starts_with(name, type) || name[strlen(type)] != '_')
        return NULL;
    char *version = arena_strdup(arena, name + strlen(type) + 1);
    if (version[strspn(version, "0123456789_")] || policy_version_level(version) < ANDROID_8)
        return NULL;
    if (strchr(version, '_'))
        *strchr(version, '_') = '.';
    return version;
}

static const char *versioned_suffix(Arena *arena, const Statements *statements) {
    const char *version = NULL;
    for (size_t i = 0; statements && !version && i < statements->symbols.count; i++)
        version = mapped_version(arena, statements->symbols.items[i]);
    return version;
}

void device_find_versions(Arena *arena, Device *device, const StatedFacts *stated) {
    const InitFiles *init = &device->init;
    Facts *facts = &device->facts;
    facts->sdk = stated->sdk;
    EACH (line, init->props)
        if (!facts->sdk && !is_vendor_side(line->where.file->partition) &&
            equal(line->name, "ro.build.version.sdk"))
            parse_count(line->value, &facts->sdk);
    if (!facts->sdk)
        facts->sdk = infer_sdk(arena, device);
    facts->vendor_policy = stated->vendor_policy
                               ? stated->vendor_policy
                               : versioned_suffix(arena, device->policy.statements);
    int vendor = policy_version_level(facts->vendor_policy);
    int platform = policy_version_level(stated->platform_policy);
    /* 12L shipped with the policy version of 12 as well as with its own. */
    if (!platform)
        platform = facts->sdk == ANDROID_12L ? ANDROID_12 : facts->sdk;
    facts->has_older_vendor = vendor && vendor < platform;
    facts->vendor_api = vendor && vendor < facts->sdk ? vendor : facts->sdk;
}
