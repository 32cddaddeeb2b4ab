#include "analysis/vendor_init.h"

#include "base/android.h"
#include "base/encoding.h"

static const char *const PARTNER_PREFIXES[] = {
    "init.svc.vendor.", "ro.vendor.", "persist.vendor.", "vendor.", "init.svc.odm.", "ro.odm.",
    "persist.odm.",     "odm.",       "ro.boot.",
};

static const char *const ANDROID_9_TRIGGERS[] = {
    "dev.bootcomplete",
    "init.svc.console",
    "init.svc.mediadrm",
    "init.svc.surfaceflinger",
    "init.svc.zygote",
    "persist.bluetooth.btsnoopenable",
    "persist.sys.crash_rcu",
    "persist.sys.usb.usbradio.config",
    "persist.sys.zram_enabled",
    "ro.board.platform",
    "ro.bootmode",
    "ro.build.type",
    "ro.crypto.state",
    "ro.crypto.type",
    "ro.debuggable",
    "sys.boot_completed",
    "sys.boot_from_charger_mode",
    "sys.retaildemo.enabled",
    "sys.shutdown.requested",
    "sys.usb.config",
    "sys.usb.configfs",
    "sys.usb.ffs.mtp.ready",
    "sys.usb.ffs.ready",
    "sys.user.0.ce_available",
    "sys.vdso",
    "vold.decrypt",
    "vold.post_fs_data_done",
    "vts.native_server.on",
    "wlan.driver.status",
    NULL,
};

static bool is_always_actionable(const Device *device, const char *name) {
    for (size_t i = 0; i < COUNT_OF(PARTNER_PREFIXES); i++)
        if (starts_with(name, PARTNER_PREFIXES[i]))
            return true;
    return !device->facts.actionable_triggers || has_property_reference(name);
}

bool trigger_needs_read(const Analysis *analysis, const char *name) {
    return analysis->device->facts.sdk >= ANDROID_10 &&
           !is_always_actionable(analysis->device, name);
}

bool vendor_init_may_act_on(const Analysis *analysis, const char *name) {
    if (trigger_needs_read(analysis, name))
        return vendor_init_may_read(analysis->device, name);
    return is_always_actionable(analysis->device, name) ||
           table_index(ANDROID_9_TRIGGERS, name) >= 0;
}

const char *init_action_fault(const Analysis *analysis, const RcAction *action) {
    if (action->fault || analysis->device->facts.vendor_api < ANDROID_11)
        return action->fault;
    for (const char *at = or_empty(action->event); *at; at++)
        if (!is_letter(*at) && !is_digit(*at) && !strchr("_-", *at))
            return format(analysis->arena,
                          "'%s' is not the name of an event; is 'property:' missing?",
                          excerpt(analysis->arena, span_of(action->event)));
    return NULL;
}
