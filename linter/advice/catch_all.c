#include "advice/catch_all.h"

#include "base/android.h"

const char *advice_for_unlabelled(Analysis *analysis, const char *type, bool is_for_vendor) {
    bool has_owners = analysis->device->facts.sdk >= ANDROID_11;
    if (equal(type, "vendor_default_prop") && is_for_vendor)
        return format(
            analysis->arena,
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
