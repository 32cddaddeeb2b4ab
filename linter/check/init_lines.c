/* The lines of vendor and odm .prop files and scripts that init discards. */
#include "base/android.h"
#include "base/encoding.h"
#include "check/advice.h"
#include "properties/values.h"

typedef enum { IN_PROP_FILE, IN_SCRIPT } LineSource;
typedef enum { LINE_ACCEPTED, LINE_DENIED, LINE_MALFORMED } Verdict;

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

static const char *skip_reason(const Checker *checker, bool has_files, const char *files) {
    const Device *device = checker->device;
    if (device->facts.vendor_api < ANDROID_9)
        return "the vendor policy is older than Android 9, so init does not use vendor_init";
    if (!has_files)
        return format(checker->arena, "no vendor or odm %s given", files);
    if (!device_knows_labels(device))
        return device->property_contexts->entries.count
                   ? "the platform's property_contexts is not given"
                   : "no property_contexts given";
    return policy_find_type(checker->policy, "vendor_init") == NO_ID
               ? "the policy has no vendor_init"
               : NULL;
}

static void label_finding(Checker *checker, Finding *finding, ContextMatch match) {
    finding->domain = "vendor_init";
    finding->type = match.type;
    if (match.entry)
        PUSH(checker->arena, finding->labels, match.entry);
}

static const char *special_name_fault(const Checker *checker, const char *name, LineSource source,
                                      Finding *finding) {
    bool is_restorecon = equal(name, "selinux.restorecon_recursive");
    if (!property_name_is_legal(name)) {
        finding->fix =
            "a name holds only letters, digits and _ - @ :, with single dots between them";
        return "the name is illegal";
    }
    if (source == IN_PROP_FILE &&
        (starts_with(name, "ctl.") || equal(name, "sys.powerctl") || is_restorecon)) {
        finding->fix = "delete the line, and do this from an init script";
        return "the name has a special meaning";
    }
    if (checker->device->facts.sdk >= ANDROID_11 && (starts_with(name, "ctl.") || is_restorecon)) {
        finding->fix = "use init's own command: start, stop, restart or restorecon_recursive";
        return "from Android 11 no script may set it";
    }
    return NULL;
}

/* init checks a control message under the name ctl.start$SERVICE, or else ctl.SERVICE. */
static const char *checked_name(const Checker *checker, const PropLine *line) {
    static const char *const legacy[] = {"ctl.start", "ctl.stop", "ctl.restart", NULL};
    if (!starts_with(line->name, "ctl."))
        return line->name;
    const char *old_name = format(checker->arena, "ctl.%s", line->value);
    if (table_index(legacy, line->name) >= 0 && vendor_init_may_set(checker->device, old_name))
        return old_name;
    return format(checker->arena, "%s$%s", line->name, line->value);
}

static const char *value_fault(const Checker *checker, const PropLine *line, ContextMatch match,
                               Finding *finding) {
    bool is_exempt = !*line->value && checker->device->facts.sdk >= ANDROID_10;
    if (!is_exempt && !property_value_has_type(line->value, match.value_type)) {
        finding->fix = "correct the value, or the value type in property_contexts";
        return format(checker->arena, "is not of the type %s", match.value_type);
    }
    finding->fix = "shorten or re-encode the value";
    return property_value_fault(line->name, line->value);
}

static Verdict judge_line(Checker *checker, const PropLine *line, LineSource source,
                          Finding *finding) {
    Arena *arena = checker->arena;
    bool has_unknown_value = source == IN_SCRIPT && has_property_reference(or_empty(line->value));
    bool is_control = starts_with(line->name, "ctl.");
    if (has_property_reference(line->name) ||
        (line->where.line == 1 && encoding_has_utf8_mark(line->where.file)))
        return LINE_ACCEPTED;
    Verdict verdict = property_name_is_legal(line->name) ? LINE_DENIED : LINE_MALFORMED;
    const char *fault = special_name_fault(checker, line->name, source, finding);
    if (!fault && !line->value) {
        fault = "it takes a name and one value";
        finding->fix = "put a value that holds spaces, or an empty one, in quotes";
        verdict = LINE_MALFORMED;
    } else if (!fault) {
        if (is_control && has_unknown_value)
            return LINE_ACCEPTED;
        const char *name = checked_name(checker, line);
        ContextMatch match = contexts_lookup(checker->device->property_contexts, name);
        if (!vendor_init_may_set(checker->device, name)) {
            fault = format(arena, "vendor_init may not set its label, %s", match.type);
            finding->fix = advice_for_vendor_init(checker, match.type, WANTS_TO_SET);
        } else if (!is_control && !has_unknown_value &&
                   (fault = value_fault(checker, line, match, finding))) {
            fault = format(arena, "the value '%s' %s", excerpt(arena, span_of(line->value)), fault);
            verdict = LINE_MALFORMED;
        } else {
            return LINE_ACCEPTED;
        }
        label_finding(checker, finding, match);
    }
    finding->property = line->name;
    finding->where = line->where;
    finding->headline =
        format(arena, "init %s %s: %s", source == IN_SCRIPT ? "refuses setprop" : "discards",
               excerpt(arena, span_of(line->name)), fault);
    return verdict;
}

static void report_lines(Checker *checker, const Rule *rule, const PropLines *lines,
                         LineSource source, Verdict wanted) {
    Map seen = {0};
    EACH (line, *lines) {
        Draft draft = {.finding = {.rule = rule}, .partition = line->where.file->partition};
        /* A file that is imported twice has each fault once. */
        if (is_vendor_side(draft.partition) &&
            judge_line(checker, line, source, &draft.finding) == wanted &&
            map_add(checker->arena, &seen, location_string(checker->arena, line->where)))
            checker_report(checker, &draft);
    }
}

static bool is_actionable(const Checker *checker, const char *name) {
    const Device *device = checker->device;
    if (!device->facts.actionable_triggers || has_property_reference(name))
        return true;
    for (size_t i = 0; i < COUNT_OF(PARTNER_PREFIXES); i++)
        if (starts_with(name, PARTNER_PREFIXES[i]))
            return true;
    if (device->facts.sdk < ANDROID_10)
        return table_index(ANDROID_9_TRIGGERS, name) >= 0;
    return vendor_init_may_read(device, name);
}

static const char *action_fault(const Checker *checker, const RcAction *action) {
    if (action->fault || checker->device->facts.vendor_api < ANDROID_11)
        return action->fault;
    for (const char *at = or_empty(action->event); *at; at++)
        if (!is_letter(*at) && !is_digit(*at) && !strchr("_-", *at))
            return format(checker->arena, "'%s' is no event's name; is 'property:' missing?",
                          excerpt(checker->arena, span_of(action->event)));
    return NULL;
}

/* A dropped block's commands never run, so they are not judged again. */
static void report_setprops(Checker *checker, const Rule *rule, Verdict wanted) {
    EACH (script, checker->device->init.scripts) {
        EACH (action, script->actions) {
            bool is_kept = !action_fault(checker, action);
            EACH (name, action->trigger_properties)
                is_kept = is_kept && is_actionable(checker, *name);
            if (is_kept)
                report_lines(checker, rule, &action->setprops, IN_SCRIPT, wanted);
        }
    }
}

const char *check_prop_files(Checker *checker, const Rule *rule) {
    const InitFiles *init = &checker->device->init;
    const char *reason = skip_reason(checker, init->has_vendor_props, ".prop file");
    if (!reason)
        report_lines(checker, rule, &init->props, IN_PROP_FILE, LINE_DENIED);
    return reason;
}

const char *check_setprops(Checker *checker, const Rule *rule) {
    const char *reason = skip_reason(checker, checker->device->init.scripts.count, "script");
    if (!reason)
        report_setprops(checker, rule, LINE_DENIED);
    return reason;
}

const char *check_values(Checker *checker, const Rule *rule) {
    const InitFiles *init = &checker->device->init;
    const char *reason =
        skip_reason(checker, init->has_vendor_props || init->scripts.count, ".prop file or script");
    if (!reason) {
        report_lines(checker, rule, &init->props, IN_PROP_FILE, LINE_MALFORMED);
        report_setprops(checker, rule, LINE_MALFORMED);
    }
    return reason;
}

static void report_trigger(Checker *checker, const Rule *rule, const RcAction *action,
                           const char *name, const char *fault) {
    Draft draft = {.finding = {.rule = rule, .property = name, .where = action->where},
                   .partition = action->where.file->partition};
    Finding *finding = &draft.finding;
    if (fault) {
        finding->fix = "write: on [EVENT &&] property:NAME=VALUE [&& property:OTHER=VALUE]";
    } else if (checker->device->facts.sdk < ANDROID_10) {
        fault = format(checker->arena, "Android 9 does not let vendor scripts act on %s", name);
        finding->fix = "trigger on a vendor. property, or move the block to a system-side script";
    } else {
        label_finding(checker, finding, contexts_lookup(checker->device->property_contexts, name));
        fault = format(checker->arena, "vendor_init may not read the trigger %s, labelled %s", name,
                       finding->type);
        finding->fix = advice_for_vendor_init(checker, finding->type, WANTS_TO_READ);
    }
    finding->headline = format(checker->arena, "init drops this whole block: %s", fault);
    checker_report(checker, &draft);
}

const char *check_triggers(Checker *checker, const Rule *rule) {
    const InitFiles *init = &checker->device->init;
    const char *reason = skip_reason(checker, init->scripts.count, "script");
    if (reason)
        return reason;
    EACH (script, init->scripts) {
        EACH (action, script->actions) {
            const Strings *names = &action->trigger_properties;
            const char *fault = action_fault(checker, action);
            if (fault)
                report_trigger(checker, rule, action,
                               names->count && *names->items[0] ? names->items[0] : NULL, fault);
            else
                EACH (name, *names)
                    if (!is_actionable(checker, *name))
                        report_trigger(checker, rule, action, *name, NULL);
        }
    }
    Strings imports = {0};
    Map seen = {0};
    EACH (import, init->unfollowed_imports)
        if (map_add(checker->arena, &seen, *import))
            PUSH(checker->arena, imports, *import);
    if (imports.count)
        PUSH(checker->arena, checker->result->notices,
             format(checker->arena, "imports that depend on a property were not followed: %s",
                    join_some(checker->arena, &imports, 2)));
    return NULL;
}
