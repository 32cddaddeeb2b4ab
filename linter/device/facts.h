/* The facts about a device on which Android's verdicts depend. */
#pragma once

#include <stdbool.h>

typedef struct {
    int sdk;
    int launch_api; /* ANDROID_NEWEST, the strictest, when it is not known */
    int vendor_api;
    int vsr_api; /* the lowest of the launch level and the chipset's: ro.vendor.api_level */
    bool is_launch_known;
    bool has_older_vendor;
    bool is_built_apart;       /* system and vendor come from different builds */
    const char *vendor_policy; /* NULL when not known */
    bool compatible_property;  /* the build's switch */
    bool actionable_triggers;  /* ro.actionable_compatible_property.enabled */
    bool is_treble, is_debuggable, is_virtual, is_automotive, is_user_build;
} Facts;

typedef enum { SWITCH_UNKNOWN, SWITCH_OFF, SWITCH_ON } Switch;

/* What an input says of itself. Zero is "it does not say". */
typedef struct {
    int sdk, launch_api;
    const char *vendor_policy, *platform_policy; /* versions, such as 30.0 */
    Switch compatible_property, full_treble, debuggable;
} StatedFacts;
