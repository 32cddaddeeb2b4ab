#include "checks/unexpanded_entries.h"

#include "base/android.h"
#include "base/encoding.h"
#include "base/line_marks.h"

static bool breaks(Checker *checker, const char *rule_id, const char *name, const char *type) {
    const Rule *rule = rules_find(checker->analysis->rules, rule_id);
    const LabelRule *labels = &rule->labels;
    return checker->device->facts.launch_api >= rule->min_launch_api &&
           !pattern_matches(checker->run,
                            labels->require_name ? labels->require_name : labels->require_type,
                            labels->require_name ? name : type);
}

/* What the test says of a line, or NULL. */
static const char *objection(Checker *checker, Span line) {
    static const char start[] = "u:object_r:";
    Span name = {0};
    Span context = {0};
    span_next_word(&line, &name);
    if (!span_next_word(&line, &context) || !span_starts_with(context, start))
        return "it is no entry";
    const char *type = span_copy(checker->arena, context) + strlen(start);
    if (!starts_with(type + strcspn(type, ":"), ":s0"))
        return "it is no entry";
    if (checker->device->build->ignores_property_namespace)
        return NULL;
    const char *property = span_copy(checker->arena, name);
    bool is_old_camera =
        checker->device->facts.launch_api <= ANDROID_11 && starts_with(property, "persist.camera.");
    if (!is_old_camera && breaks(checker, "vendor-name-namespace", property, type))
        return "its name is outside the vendor namespaces";
    return !starts_with(type, "odm_") && breaks(checker, "vendor-type-namespace", property, type)
               ? "its type lacks the vendor_ prefix"
               : NULL;
}

/* The other rules judge the lines that m4 leaves as they are. */
static void check_part(Checker *checker, const Rule *rule, const ContextsFile *part) {
    Arena *arena = checker->arena;
    Map kept = {0};
    Span line;
    for (Span rest = file_span(part->file); span_next_line(&rest, &line);)
        *map_slot(arena, &kept, line.start, line.length) = &kept;
    EACH (file, part->originals) {
        Location where;
        MarkedLines lines = marked_lines(arena, *file, NULL);
        while (!encoding_fault(*file) && marked_lines_next(&lines, &line, &where)) {
            const char *reason =
                map_find(&kept, line.start, line.length) ? NULL : objection(checker, line);
            if (!reason)
                continue;
            const char *headline = format(
                arena, "the build tests this line before m4 expands it, and then %s", reason);
            checker_report(checker, &(Draft){.finding = {.rule = rule,
                                                         .entry = printable(arena, span_trim(line)),
                                                         .headline = headline,
                                                         .where = where}});
        }
    }
}

const char *check_unexpanded_entries(Checker *checker, const Rule *rule) {
    const Device *device = checker->device;
    if (!device->build || !device->build->tests_namespace_before_m4 ||
        device->facts.launch_api < ANDROID_10)
        return NULL;
    EACH (part, device->contexts_files[PROPERTY_CONTEXTS])
        if (is_vendor_side(part->file->partition))
            check_part(checker, rule, part);
    return NULL;
}
