#include "device/device.h"

#include "base/android.h"

static TypeId label_of(const Device *device, const char *name) {
    return policy_find_type(device->policy.compiled,
                            contexts_lookup(device->property_contexts, name).type);
}

bool vendor_init_may_set(const Device *device, const char *name) {
    return bitset_has(device->property_access.vendor_init_sets, label_of(device, name));
}

bool vendor_init_may_read(const Device *device, const char *name) {
    return bitset_has(device->property_access.vendor_init_reads, label_of(device, name));
}

static bool init_accepts(const Device *device, const PropLine *line) {
    return !is_vendor_side(line->where.file->partition) || device->facts.vendor_api < ANDROID_9 ||
           !device_knows_labels(device) || vendor_init_may_set(device, line->name);
}

const PropLine *device_property(const Device *device, const char *name) {
    const PropLine *accepted = NULL;
    const PropLine *discarded = NULL;
    bool first_wins = device->facts.sdk < ANDROID_10 && starts_with(name, "ro.");
    EACH (line, device->init.props) {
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
