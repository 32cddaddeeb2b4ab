#include "device/launch_facts.h"

#include "base/android.h"
#include "base/encoding.h"

static bool boolean_property(const Device *device, const char *name, bool otherwise) {
    static const char *const truths[] = {"true", "1", "y", "yes", "on", NULL};
    const PropLine *line = device_property(device, name);
    return line ? table_index(truths, line->value) >= 0 : otherwise;
}

static bool find_launch_level(Run *run, Device *device, const StatedFacts *stated) {
    const InitFiles *init = &device->init;
    Facts *facts = &device->facts;
    facts->launch_api = stated->launch_api;
    const PropLine *line = device_property(device, "ro.product.first_api_level");
    if (!facts->launch_api && line && *line->value &&
        !parse_count(line->value, &facts->launch_api) && !encoding_fault(line->where.file))
        return FAIL_AT(run, line->where,
                       "the launch level '%s' is not a number (--launch-api overrides it)",
                       excerpt(run->arena, span_of(line->value)));
    bool props_are_whole = init->has_system_props && init->has_vendor_props;
    EACH (file, init->prop_files)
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

static const char *text_property(const Device *device, const char *name) {
    const PropLine *line = device_property(device, name);
    return line && *line->value ? line->value : NULL;
}

static int vsr_level(const Device *device) {
    int level = device->facts.launch_api < device->facts.vendor_api ? device->facts.launch_api
                                                                    : device->facts.vendor_api;
    const char *board = text_property(device, "ro.board.api_level");
    int board_level =
        policy_version_level(board ? board : text_property(device, "ro.board.first_api_level"));
    return board_level && board_level < level ? board_level : level;
}

static bool is_user_build(const Device *device) {
    const Policy *policy = device->policy.compiled;
    const char *variant =
        device->build ? device->build->variant : text_property(device, "ro.build.type");
    if (variant)
        return equal(variant, "user");
    if (text_property(device, "ro.debuggable"))
        return !device->facts.is_debuggable;
    /* The platform makes su permissive on the other variants. */
    TypeId su = policy_find_type(policy, "su");
    return !device->facts.is_debuggable && (su == NO_ID || !policy->types[su].is_permissive);
}

static void find_build_facts(Device *device) {
    Facts *facts = &device->facts;
    const char *system_date = text_property(device, "ro.system.build.date.utc");
    const char *vendor_date = text_property(device, "ro.vendor.build.date.utc");
    facts->is_built_apart =
        facts->has_older_vendor || (system_date && vendor_date && !equal(system_date, vendor_date));
    facts->vsr_api = vsr_level(device);
    facts->is_user_build = is_user_build(device);
    facts->is_automotive =
        strstr(or_empty(text_property(device, "ro.build.characteristics")), "automotive") ||
        equal(or_empty(text_property(device, "ro.hardware.type")), "automotive") ||
        policy_find_type(device->policy.compiled, "carservice_app") != NO_ID;
}

bool device_find_launch_facts(Run *run, Device *device, const StatedFacts *stated) {
    if (!find_launch_level(run, device, stated))
        return false;
    const InitFiles *init = &device->init;
    Facts *facts = &device->facts;
    bool by_default =
        facts->sdk >= ANDROID_12 || (facts->sdk >= ANDROID_9 && facts->launch_api >= ANDROID_9);
    if (stated->compatible_property)
        by_default = stated->compatible_property == SWITCH_ON;
    const char *actionable = "ro.actionable_compatible_property.enabled";
    facts->actionable_triggers = boolean_property(
        device, actionable, by_default && (!init->has_system_props || init->lacks_prop_default));
    facts->compatible_property = stated->compatible_property || facts->sdk >= ANDROID_12
                                     ? by_default
                                     : boolean_property(device, actionable, by_default);
    facts->is_treble =
        boolean_property(device, "ro.treble.enabled", stated->full_treble != SWITCH_OFF);
    facts->is_debuggable =
        boolean_property(device, "ro.debuggable", stated->debuggable == SWITCH_ON);
    facts->is_virtual = boolean_property(device, "ro.hardware.virtual_device", false);
    find_build_facts(device);
    return true;
}
