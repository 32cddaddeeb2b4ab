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
    return true;
}
