#include "device/version_markers.h"

#include "base/android.h"
#include "base/arena.h"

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

int version_by_markers(HasName *has, const void *policy, const char **marker) {
    for (size_t i = 0; i < COUNT_OF(VERSION_MARKERS); i++)
        for (size_t j = 0; j < COUNT_OF(VERSION_MARKERS[i].names); j++)
            if (has(policy, *marker = VERSION_MARKERS[i].names[j]))
                return VERSION_MARKERS[i].sdk;
    *marker = NULL;
    return ANDROID_8_1;
}
