/* The facts about a device on which Android's gates depend. */
#include "base/encoding.h"
#include "device/device.h"
#include "input/android.h"

/* Names that the platform's policy gained in each version, newest first. */
static const struct {
    int sdk;
    const char *names[3];
} VERSION_MARKERS[] = {
    {ANDROID_16, {"mmd_shared_prop", "overlay_remounter", "hint_manager_config_prop"}},
    {ANDROID_15, {"kcmdline_prop", "snapshotctl_prop", "storage_area_dir"}},
    {ANDROID_14, {"dalvik_config_prop_type", "isolated_compute_app", "ctl_apex_load_prop"}},
    {ANDROID_13, {"sdk_sandbox", "charger_vendor", "apexd_select_prop"}},
    {ANDROID_12, {"system_and_vendor_property_type", "odsign", "build_odm_prop"}},
    {ANDROID_11, {"system_property_type", "system_internal_property_type", "cold_boot_done_prop"}},
    {ANDROID_10, {"apexd_prop", "gsid_prop", "app_zygote"}},
    {ANDROID_9,
     {"extended_core_property_type", "system_writes_vendor_properties_violators", "vendor_init"}},
};

/* Only the platform's own declarations count: a vendor may have coined the same name earlier. */
static bool platform_declares(const Device *device, const char *name) {
    const Symbol *symbol = statements_find(device->statements, name);
    if (symbol && device->statements->has_public_files)
        return symbol->declared.file->partition == PARTITION_SYSTEM;
    return resolver_knows(device->resolver, name);
}

static int infer_sdk(Arena *arena, Device *device) {
    for (size_t i = 0; i < COUNT_OF(VERSION_MARKERS); i++) {
        for (size_t j = 0; j < COUNT_OF(VERSION_MARKERS[i].names); j++) {
            const char *name = VERSION_MARKERS[i].names[j];
            if (!platform_declares(device, name))
                continue;
            PUSH(arena, device->notices,
                 format(arena, "SDK %d is inferred from the policy, which has %s (--sdk sets it)",
                        VERSION_MARKERS[i].sdk, name));
            return VERSION_MARKERS[i].sdk;
        }
    }
    PUSH(arena, device->notices,
         "SDK 27 is inferred from the policy, which has nothing of Android 9 (--sdk sets it)");
    return ANDROID_8_1;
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

void device_find_versions(Arena *arena, Device *device, const InputRequest *request) {
    const Input *input = device->input;
    Facts *facts = &device->facts;
    facts->sdk = request->sdk ? request->sdk : input->sdk;
    EACH (line, input->props)
        if (!facts->sdk && !is_vendor_side(line->where.file->partition) &&
            equal(line->name, "ro.build.version.sdk"))
            parse_count(line->value, &facts->sdk);
    if (!facts->sdk)
        facts->sdk = infer_sdk(arena, device);
    facts->vendor_policy =
        input->vendor_policy ? input->vendor_policy : versioned_suffix(arena, device->statements);
    int vendor = policy_version_level(facts->vendor_policy);
    int platform = policy_version_level(input->platform_policy);
    /* 12L shipped with the policy version of 12 as well as with its own. */
    if (!platform)
        platform = facts->sdk == ANDROID_12 + 1 ? ANDROID_12 : facts->sdk;
    facts->has_older_vendor = vendor && vendor < platform;
    facts->vendor_api = vendor && vendor < facts->sdk ? vendor : facts->sdk;
}

static bool init_accepts(const Device *device, const PropLine *line) {
    return !is_vendor_side(line->where.file->partition) || device->facts.vendor_api < ANDROID_9 ||
           !device->has_contexts || vendor_init_may_set(device, line->name);
}

const PropLine *device_property(const Device *device, const char *name) {
    const PropLine *accepted = NULL;
    const PropLine *discarded = NULL;
    bool first_wins = device->facts.sdk < ANDROID_10 && starts_with(name, "ro.");
    EACH (line, device->input->props) {
        if (!equal(line->name, name))
            continue;
        if (!init_accepts(device, line))
            discarded = line;
        else if (!accepted || !first_wins)
            accepted = line;
    }
    /* A line that init discards still tells the launch level that the build was made for. */
    return accepted || !equal(name, "ro.product.first_api_level") ? accepted : discarded;
}

static bool boolean_property(const Device *device, const char *name, bool otherwise) {
    static const char *const truths[] = {"true", "1", "y", "yes", "on", NULL};
    const PropLine *line = device_property(device, name);
    return line ? table_index(truths, line->value) >= 0 : otherwise;
}

static bool find_launch_level(Run *run, Device *device, const InputRequest *request) {
    const Input *input = device->input;
    Facts *facts = &device->facts;
    facts->launch_api = request->launch_api ? request->launch_api : input->launch_api;
    const PropLine *line = device_property(device, "ro.product.first_api_level");
    if (!facts->launch_api && line && *line->value &&
        !parse_count(line->value, &facts->launch_api) && !encoding_fault(line->where.file))
        return FAIL_AT(run, line->where,
                       "the launch level '%s' is not a number (--launch-api overrides it)",
                       excerpt(run->arena, span_of(line->value)));
    bool props_are_whole = input->has_system_props && input->has_vendor_props;
    EACH (file, input->prop_files)
        props_are_whole &= !encoding_fault(*file);
    if (!facts->launch_api && props_are_whole) {
        facts->launch_api = facts->sdk;
        PUSH(run->arena, device->notices,
             "ro.product.first_api_level is not set, so the launch level is the SDK level, as for "
             "Android's tests");
    }
    facts->is_launch_known = facts->launch_api != 0;
    if (!facts->is_launch_known) {
        facts->launch_api = ANDROID_NEWEST;
        PUSH(run->arena, device->notices,
             "the launch level is unknown, so the strictest is assumed (--launch-api sets it)");
    }
    return true;
}

static const char *define_value(const Input *input, const char *prefix) {
    const char *value = NULL;
    EACH (define, input->defines)
        if (starts_with(*define, prefix))
            value = *define + strlen(prefix);
    return value;
}

bool device_find_launch_facts(Run *run, Device *device, const InputRequest *request) {
    if (!find_launch_level(run, device, request))
        return false;
    const Input *input = device->input;
    Facts *facts = &device->facts;
    const char *guard = define_value(input, "target_compatible_property=");
    bool by_default =
        facts->sdk >= ANDROID_12 || (facts->sdk >= ANDROID_9 && facts->launch_api >= ANDROID_9);
    if (guard)
        by_default = !equal(guard, "false");
    const char *actionable = "ro.actionable_compatible_property.enabled";
    facts->actionable_triggers = boolean_property(
        device, actionable, by_default && (!input->has_system_props || input->lacks_prop_default));
    facts->compatible_property = facts->sdk >= ANDROID_12 && !guard
                                     ? true
                                     : boolean_property(device, actionable, by_default);
    const char *treble = define_value(input, "target_full_treble=");
    const char *variant = define_value(input, "target_build_variant=");
    facts->is_treble =
        boolean_property(device, "ro.treble.enabled", !treble || !equal(treble, "false"));
    facts->is_debuggable =
        boolean_property(device, "ro.debuggable", variant && !equal(variant, "user"));
    facts->is_virtual = boolean_property(device, "ro.hardware.virtual_device", false);
    return true;
}
