#include "checks/discarded_lines.h"

#include "advice/vendor_init_advice.h"
#include "analysis/vendor_init.h"
#include "base/android.h"
#include "base/encoding.h"
#include "checks/applicability.h"
#include "checks/entry_finding.h"
#include "properties/values.h"

typedef enum { IN_PROP_FILE, IN_SCRIPT } LineSource;
typedef enum { LINE_ACCEPTED, LINE_DENIED, LINE_MALFORMED } Verdict;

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
            finding->fix = advice_for_vendor_line(checker->analysis, line, match.type);
        } else if (!is_control && !has_unknown_value &&
                   (fault = value_fault(checker, line, match, finding))) {
            fault = format(arena, "the value '%s' %s", excerpt(arena, span_of(line->value)), fault);
            verdict = LINE_MALFORMED;
        } else {
            return LINE_ACCEPTED;
        }
        label_finding(checker, finding, match);
    }
    if (starts_with(line->name, PROPERTY_TRIGGER))
        finding->fix = "remove '" PROPERTY_TRIGGER "' from the name; it belongs only in a trigger";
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

/* A dropped block's commands never run, so they are not judged again. */
static void report_setprops(Checker *checker, const Rule *rule, Verdict wanted) {
    EACH (script, checker->device->init.scripts) {
        EACH (action, script->actions) {
            bool is_kept = !init_action_fault(checker->analysis, action);
            EACH (name, action->trigger_properties)
                is_kept = is_kept && vendor_init_may_act_on(checker->analysis, *name);
            if (is_kept)
                report_lines(checker, rule, &action->setprops, IN_SCRIPT, wanted);
        }
    }
}

const char *check_prop_files(Checker *checker, const Rule *rule) {
    const InitFiles *init = &checker->device->init;
    const char *reason = vendor_init_skip_reason(checker, init->has_vendor_props, ".prop file");
    if (!reason)
        report_lines(checker, rule, &init->props, IN_PROP_FILE, LINE_DENIED);
    return reason;
}

const char *check_setprops(Checker *checker, const Rule *rule) {
    const char *reason =
        vendor_init_skip_reason(checker, checker->device->init.scripts.count, "script");
    if (!reason)
        report_setprops(checker, rule, LINE_DENIED);
    return reason;
}

const char *check_values(Checker *checker, const Rule *rule) {
    const InitFiles *init = &checker->device->init;
    const char *reason = vendor_init_skip_reason(
        checker, init->has_vendor_props || init->scripts.count, ".prop file or script");
    if (!reason) {
        report_lines(checker, rule, &init->props, IN_PROP_FILE, LINE_MALFORMED);
        report_setprops(checker, rule, LINE_MALFORMED);
    }
    return reason;
}
