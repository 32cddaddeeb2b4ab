#include "report/text.h"

#include "base/encoding.h"
#include "report/causes.h"
#include "report/places.h"
#include "report/summary.h"
#include "report/target_words.h"

enum { MOST_LISTED = 3 };

static const char *const SEVERITY_COLORS[] = {"", "\033[1;36m", "\033[1;35m", "\033[1;31m"};

PRINTF_LIKE(2, 3) static void print_line(Report *report, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *line = format_list(report->arena, format, arguments);
    va_end(arguments);
    fprintf(report->out, "%s\n", log_safe(report->arena, span_of(line)));
}

static const char *place(Report *report, Location where) {
    return location_string(report->arena, report_location(report, where));
}

static const char *place_with_origin(Report *report, Location where) {
    where = report_location(report, where);
    const char *own = location_string(report->arena, where);
    return where.origin_path
               ? format(report->arena, "%s, from %s:%u", own, where.origin_path, where.origin_line)
               : own;
}

static void print_headline(Report *report, const Finding *finding) {
    Arena *arena = report->arena;
    const char *reset = report->has_color ? "\033[0m" : "";
    fprintf(report->out, "%s%s:%s %s%s:%s %s [%s]\n", report->has_color ? "\033[1m" : "",
            log_safe(arena, span_of(place(report, finding->where))), reset,
            report->has_color ? SEVERITY_COLORS[finding->severity] : "",
            SEVERITY_NAMES[finding->severity], reset, log_safe(arena, span_of(finding->headline)),
            finding->rule->id);
}

static void print_source(Report *report, Location where) {
    where = report_location(report, where);
    const char *line = report_source_line(report->arena, where);
    if (line)
        print_line(report, "%5u | %s", where.line, line);
    if (where.origin_path)
        print_line(report, "  from: %s:%u", where.origin_path, where.origin_line);
}

static size_t most_listed(const Report *report) {
    return report->is_verbose ? SIZE_MAX : MOST_LISTED;
}

static void print_rest(Report *report, size_t total, size_t shown, const char *noun) {
    if (total > shown)
        print_line(report, "  and %zu more %s%s", total - shown, noun, plural(total - shown));
}

static void print_places(Report *report, const Finding *finding) {
    size_t shown = 0;
    for (; shown < finding->labels.count && shown < most_listed(report); shown++) {
        const ContextEntry *label = finding->labels.items[shown];
        print_line(report, "  %s %s  (%s)", shown ? "       " : "labels:", label->name,
                   place(report, label->where));
    }
    print_rest(report, finding->labels.count, shown, "label");
    size_t related_count = 0;
    EACH (related, finding->related)
        if (!related->is_quoted_in_text && related_count++ < most_listed(report))
            print_line(report, "  %s: %s", related->message,
                       place_with_origin(report, related->where));
    print_rest(report, related_count, most_listed(report), "place");
}

static void print_advice(Report *report, const Finding *finding) {
    if (finding->detail)
        print_line(report, "  %s", finding->detail);
    if (finding->gate)
        print_line(report, "  %s", finding->gate);
    if (finding->fix)
        print_line(report, "  fix: %s", finding->fix);
}

static void print_assertions(Report *report, const Findings *group) {
    Map seen = {0};
    size_t count = 0;
    EACH (finding, *group) {
        const char *where =
            (*finding)->assertion.file ? place_with_origin(report, (*finding)->assertion) : NULL;
        if (where && map_add(report->arena, &seen, where) && count++ < most_listed(report))
            print_line(report, "  assertion: %s", where);
    }
    print_rest(report, count, most_listed(report), "assertion");
}

static void print_if_different(Report *report, const char *own, const char *shared) {
    if (own && !equal(own, or_empty(shared)))
        print_line(report, "        %s", own);
}

/* Several findings from one statement. */
static void print_statement_group(Report *report, const Findings *group) {
    const Finding *first = group->items[0];
    print_headline(report, first);
    print_source(report, first->where);
    print_places(report, first);
    print_assertions(report, group);
    Map seen = {0};
    map_add(report->arena, &seen, first->headline);
    size_t others = 0;
    size_t shown = 0;
    EACH (finding, *group) {
        others += (*finding)->folded;
        if (!map_add(report->arena, &seen, (*finding)->headline))
            continue;
        others++;
        if (shown == most_listed(report))
            continue;
        shown++;
        print_line(report, "  also: %s [%s]", (*finding)->headline, (*finding)->rule->id);
        if ((*finding)->rule != first->rule) {
            print_if_different(report, (*finding)->detail, first->detail);
            print_if_different(report, (*finding)->gate, first->gate);
        }
    }
    print_rest(report, others, shown, "finding");
    print_advice(report, first);
}

/* Several lines with one fix. */
static void print_line_group(Report *report, const Findings *group) {
    EACH (finding, *group)
        print_headline(report, *finding);
    print_line(report, "  for those %zu lines:", group->count);
    print_advice(report, group->items[0]);
}

/* These run to thousands and have one cause. Those that the vendor's own statements bring in come
 * first, as only they can be fixed before an upgrade. */
static void print_version_conflicts(Report *report, const Findings *group) {
    enum { MOST_STATEMENTS = 10 };
    Map seen = {0};
    size_t statements = 0;
    for (int is_vendors = 1; is_vendors >= 0; is_vendors--)
        EACH (finding, *group)
            if (is_vendor_side((*finding)->where.file->partition) == is_vendors &&
                map_add(report->arena, &seen, location_string(report->arena, (*finding)->where)) &&
                statements++ < MOST_STATEMENTS)
                print_headline(report, *finding);
    print_line(report,
               "  in all, %zu such conflicts from %zu statement%s (--verbose lists them, with "
               "their assertions)",
               findings_total(group), statements, plural(statements));
    print_line(report, "  %s", group->items[0]->gate);
    print_line(report, "  fix: correct them when you upgrade the vendor policy; until then a "
                       "baseline can accept them");
}

void text_write_setup(Report *report) {
    Strings lines = report_setup(report);
    EACH (line, lines)
        print_line(report, "%s", *line);
}

void text_write_findings(Report *report) {
    enum { FEW = 20 };
    Arena *arena = report->arena;
    const Findings *findings = &report->result->findings;
    bool shows_notes = report->is_verbose || report->fails_on_notes;
    bool sums_up = !report->is_verbose && findings->count > FEW;
    FindingGroups groups = findings_by_cause(arena, findings, (Grouping){shows_notes, sums_up});
    Arena scratch = {0};
    report->arena = &scratch;
    EACH (group, groups) {
        if ((*group)->count > 1 && sums_up && (*group)->items[0]->is_version_conflict)
            print_version_conflicts(report, *group);
        else if (is_one_statement(*group))
            print_statement_group(report, *group);
        else
            print_line_group(report, *group);
        if ((*group)->items[0]->targets.count)
            print_line(report, "  targets: %s", target_words_of(report, (*group)->items[0]));
        fputc('\n', report->out);
        arena_recycle(&scratch);
    }
    report->arena = arena;
    arena_free(&scratch);
    Strings summary = report->is_brief ? report_news(report) : report_summary(report);
    EACH (line, summary)
        print_line(report, "%s", *line);
    print_line(report, "%s%s%s",
               report->is_brief ? format(arena, "%s; ", report_checked_line(report)) : "",
               report_counts(report),
               report->result->counts[SEVERITY_NOTE] && !shows_notes ? " (--verbose lists notes)"
                                                                     : "");
}
