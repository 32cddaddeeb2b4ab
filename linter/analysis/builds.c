#include "analysis/builds.h"

#include "base/android.h"

int build_sdk(const Device *device, Partition partition) {
    const Facts *facts = &device->facts;
    return is_vendor_side(partition) && facts->has_older_vendor ? facts->vendor_api : facts->sdk;
}

bool built_together(const Device *device, Partition first, Partition second) {
    return !device->facts.is_built_apart || is_vendor_side(first) == is_vendor_side(second);
}

bool build_knew_type(const Device *device, Partition partition, const char *type) {
    const Symbol *symbol = statements_find(device->policy.statements, type);
    if (!symbol)
        return !device->facts.has_older_vendor || !is_vendor_side(partition);
    Partition home = symbol->declared.file->partition;
    return built_together(device, partition, home) ||
           (home == PARTITION_SYSTEM && !device->facts.has_older_vendor);
}

const char *build_skips_tests(const Device *device) {
    const SourceBuild *build = device->build;
    if (!build ||
        (device->facts.sdk >= ANDROID_16 && build->ignores_neverallows != build->has_asan))
        return NULL;
    if (build->ignores_neverallows)
        return "this build leaves the test out, because of SELINUX_IGNORE_NEVERALLOWS; a build "
               "without that switch refuses this";
    return build->has_asan ? "a build with ASan leaves the test out; other builds refuse this"
                           : NULL;
}

static bool is_from(const Device *device, int sdk, const char *new_type) {
    return device->facts.sdk > sdk ||
           (device->facts.sdk == sdk && resolver_knows(device->policy.resolver, new_type));
}

bool is_from_14_qpr2(const Device *device) {
    return is_from(device, ANDROID_14, "virtual_camera");
}

bool is_from_15_qpr2(const Device *device) {
    return is_from(device, ANDROID_15, "tradeinmode");
}

bool is_from_16_qpr2(const Device *device) {
    return is_from(device, ANDROID_16, "udmabuf_device");
}
