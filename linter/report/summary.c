#include "report/summary.h"

#include "base/android.h"
#include "report/places.h"
#include "report/target_words.h"

const char *report_full_message(Report *report, const Finding *finding, const char *separator) {
    Text text = {.arena = report->arena};
    text_add(&text, finding_message(report->arena, finding));
    if (finding->folded)
        text_printf(&text, " (and %zu more pairs from this statement)", finding->folded);
    Strings labels = {0};
    EACH (label, finding->labels)
        PUSH(report->arena, labels, (*label)->name);
    if (labels.count && !finding->property)
        text_printf(&text, "%sLabels: %s", separator, join_some(report->arena, &labels, 5));
    if (finding->assertion.file) {
        Location where = report_location(report, finding->assertion);
        text_printf(&text, "%sAssertion: %s:%u", separator,
                    where.origin_path ? where.origin_path : report_path(report, where.file),
                    where.origin_path ? where.origin_line : where.line);
    }
    if (finding->targets.count)
        text_printf(&text, "%sTargets: %s", separator, target_words_of(report, finding));
    if (finding->fix)
        text_printf(&text, "%sFix: %s", separator, finding->fix);
    return text_string(&text);
}

static const char *android_name(Arena *arena, int sdk) {
    static const char *const names[] = {"8.0", "8.1", "9", "10", "11", "12", "12L"};
    enum { SDK_LESS_VERSION = ANDROID_13 - 13 };
    if (sdk < ANDROID_8 || sdk > ANDROID_16)
        return format(arena, "SDK %d", sdk);
    return sdk < ANDROID_13 ? format(arena, "Android %s (SDK %d)", names[sdk - ANDROID_8], sdk)
                            : format(arena, "Android %d (SDK %d)", sdk - SDK_LESS_VERSION, sdk);
}

const char *report_device_words(Arena *arena, const Device *device) {
    const Facts *facts = &device->facts;
    Text line = {.arena = arena};
    text_printf(&line, "%s, launch level %s", android_name(arena, facts->sdk),
                facts->is_launch_known ? format(arena, "%d", facts->launch_api) : "unknown");
    if (facts->vendor_policy)
        text_printf(&line, ", vendor policy %s%s", facts->vendor_policy,
                    facts->has_older_vendor ? " (older than the system's)" : "");
    if (!device->policy.was_compiled)
        text_printf(&line, ", %s policy %s", device->policy.kind, device->policy.file->path);
    else
        text_printf(&line, ", policy compiled from %s", device->build ? "sources" : "CIL");
    if (device->build)
        text_printf(&line, " for the %s variant", device->build->variant);
    return line.data;
}

const char *report_checked_line(Report *report) {
    if (report->targets.count)
        return format(report->arena, "checked: %s", target_count_words(report));
    Text line = {.arena = report->arena};
    text_printf(&line, "checked: %s", report_device_words(report->arena, report->device));
    if (result_has_run(report->result, "neverallow"))
        text_printf(&line, ", %zu assertion%s", report->result->assertions_checked,
                    plural(report->result->assertions_checked));
    return line.data;
}

/* One line for all the rules that had nothing to check, or NULL if that would save no line. */
static const char *folded_skips(Arena *arena, const Result *result) {
    Strings briefs = {0};
    size_t count = 0;
    EACH (skip, result->skips) {
        const char *brief = map_get(&result->skip_briefs, skip->what);
        count += brief != NULL;
        if (brief && !strings_contain(&briefs, brief))
            PUSH(arena, briefs, brief);
    }
    return count > 1 ? format(arena, "skipped: %zu rules (--verbose lists them): %s", count,
                              join(arena, &briefs, "; "))
                     : NULL;
}

void report_add_skips(const Report *report, const char *label, const Skips *skips, Strings *lines) {
    enum { MOST_NAMED = 3 };
    Arena *arena = report->arena;
    Map by_reason = {0};
    Strings reasons = {0};
    EACH (skip, *skips) {
        Strings *rules = map_get(&by_reason, skip->reason);
        if (!rules) {
            map_put(arena, &by_reason, skip->reason, rules = NEW(arena, Strings));
            PUSH(arena, reasons, skip->reason);
        }
        PUSH(arena, *rules, skip->what);
    }
    EACH (reason, reasons)
        PUSH(arena, *lines,
             format(arena, "%s: %s: %s", label,
                    join_some(arena, map_get(&by_reason, *reason),
                              report->is_verbose ? SIZE_MAX : MOST_NAMED),
                    *reason));
}

static void add_skips(const Report *report, Strings *lines) {
    Arena *arena = report->arena;
    const char *folded = report->is_verbose ? NULL : folded_skips(arena, report->result);
    Skips named = {0};
    EACH (skip, report->result->skips)
        if (!folded || !map_get(&report->result->skip_briefs, skip->what))
            PUSH(arena, named, *skip);
    report_add_skips(report, "skipped", &named, lines);
    if (folded)
        PUSH(arena, *lines, folded);
}

static void add_build(Arena *arena, const SourceBuild *build, Strings *lines) {
    EACH (folder, build->folders)
        PUSH(arena, *lines, format(arena, "folder: %s=%s", folder->name, folder->path));
    EACH (variable, build->variables)
        PUSH(arena, *lines,
             format(arena, "m4: %s=%s: %s", variable->name, variable->value, variable->origin));
}

static void add_targets(const Report *report, Strings *lines) {
    Arena *arena = report->arena;
    Skips alike = {0};
    Skips failed = {0};
    EACH (target, report->targets) {
        const char *error = target->errors.count ? target->errors.items[0] : NULL;
        if (error)
            PUSH(arena, failed, {target->name, arena_strndup(arena, error, strcspn(error, "\n"))});
        if (target->device)
            PUSH(arena, alike, {target->name, report_device_words(arena, target->device)});
    }
    report_add_skips(report, "target", &alike, lines);
    report_add_skips(report, "not checked", &failed, lines);
}

Strings report_news(Report *report) {
    Arena *arena = report->arena;
    const Result *result = report->result;
    Strings lines = report_setup(report);
    EACH (notice, result->notices)
        if (!map_get(&result->old_words, *notice))
            PUSH(arena, lines, format(arena, "notice: %s", *notice));
    Skips skips = {0};
    EACH (skip, result->skips)
        if (!map_get(&result->old_words, skip_words(arena, skip)))
            PUSH(arena, skips, *skip);
    report_add_skips(report, "skipped", &skips, &lines);
    return lines;
}

Strings report_setup(const Report *report) {
    Strings lines = {0};
    if (report->config_path)
        PUSH(report->arena, lines, format(report->arena, "configuration: %s", report->config_path));
    EACH (notice, report->setup_notices)
        PUSH(report->arena, lines, format(report->arena, "notice: %s", *notice));
    return lines;
}

Strings report_summary(Report *report) {
    Arena *arena = report->arena;
    Strings lines = report_setup(report);
    if (report->result->is_unfinished) {
        PUSH(arena, lines, "unfinished: the policy does not compile, so no rule was checked");
        add_targets(report, &lines);
        return lines;
    }
    PUSH(arena, lines, report_checked_line(report));
    add_targets(report, &lines);
    if (report->is_verbose && report->device && report->device->build)
        add_build(arena, report->device->build, &lines);
    if (report->is_verbose)
        strings_extend(arena, &lines, &report->result->details);
    EACH (file, report->result->assertion_files) {
        PUSH(arena, lines,
             format(arena, "%s: %zu rule%s ran, %zu did not apply%s", file->path, file->ran,
                    plural(file->ran), file->gated_off,
                    file->passed_over
                        ? format(arena, ", %zu neverallowxperm passed over", file->passed_over)
                        : ""));
        if (file->missing_names.count)
            PUSH(arena, lines,
                 format(arena, "%s: names that the policy lacks: %s", file->path,
                        join(arena, &file->missing_names, ", ")));
    }
    EACH (notice, report->result->notices)
        PUSH(arena, lines, format(arena, "notice: %s", *notice));
    add_skips(report, &lines);
    if (report->result->is_of_properties_only)
        PUSH(arena, lines,
             "check --all also checks every neverallow, and file, service and app labels");
    return lines;
}

const char *report_counts(Report *report) {
    const Result *result = report->result;
    Text line = {.arena = report->arena};
    for (int severity = SEVERITY_ERROR; severity >= SEVERITY_NOTE; severity--)
        text_printf(&line, "%s%zu %s%s", line.length ? ", " : "", result->counts[severity],
                    SEVERITY_NAMES[severity], plural(result->counts[severity]));
    if (result->waived.count)
        text_printf(&line, "; %zu waived", result->waived.count);
    if (result->baselined.count)
        text_printf(&line, "; %zu in the baseline", result->baselined.count);
    if (result->inherited.count)
        text_printf(&line, "; %zu older than this change", result->inherited.count);
    return line.data;
}
