#include "checks/dropped_triggers.h"

#include "advice/vendor_init_advice.h"
#include "analysis/vendor_init.h"
#include "base/android.h"
#include "checks/applicability.h"
#include "checks/entry_finding.h"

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
        finding->fix = advice_for_vendor_init(checker->analysis, finding->type, WANTS_TO_READ);
    }
    if (name && starts_with(name, PROPERTY_TRIGGER)) {
        fault = format(checker->arena, "'" PROPERTY_TRIGGER "' is doubled, so %s", fault);
        finding->fix = "write '" PROPERTY_TRIGGER "' only once";
    }
    finding->headline = format(checker->arena, "init drops this whole block: %s", fault);
    checker_report(checker, &draft);
}

const char *check_triggers(Checker *checker, const Rule *rule) {
    const InitFiles *init = &checker->device->init;
    const char *reason = vendor_init_skip_reason(checker, init->scripts.count, "script");
    if (reason)
        return reason;
    EACH (script, init->scripts) {
        EACH (action, script->actions) {
            const Strings *names = &action->trigger_properties;
            const char *fault = init_action_fault(checker->analysis, action);
            if (fault)
                report_trigger(checker, rule, action,
                               names->count && *names->items[0] ? names->items[0] : NULL, fault);
            else
                EACH (name, *names)
                    if (!vendor_init_may_act_on(checker->analysis, *name))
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
