#include "report/text_changes.h"

#include "base/encoding.h"
#include "report/passages.h"

static const char BOLD[] = "\033[1m";
static const char RED[] = "\033[31m";
static const char GREEN[] = "\033[32m";

static void print_line(Report *report, const char *color, const char *line) {
    bool is_colored = color && report->has_color;
    fprintf(report->out, "%s%s%s\n", is_colored ? color : "",
            log_safe(report->arena, span_of(line)), is_colored ? "\033[0m" : "");
}

static void print_passage(Report *report, const Passage *passage) {
    Arena *arena = report->arena;
    Text line = {.arena = arena};
    text_printf(&line, "%s: %s", location_string(arena, passage->where),
                passage->is_in_old ? "(old) " : "");
    if (passage->severity)
        text_printf(&line, "%s: ", SEVERITY_NAMES[passage->severity]);
    text_add(&line, passage->headline);
    if (passage->rule_id)
        text_printf(&line, " [%s]", passage->rule_id);
    print_line(report, BOLD, line.data);
    if (passage->source)
        print_line(report, NULL, format(arena, "%5u | %s", passage->where.line, passage->source));
    EACH (change, passage->changes)
        print_line(report,
                   **change == '+'   ? GREEN
                   : **change == '-' ? RED
                                     : NULL,
                   format(arena, "  %s", *change));
    EACH (remark, passage->remarks)
        print_line(report, NULL, format(arena, "  %s", *remark));
    fputc('\n', report->out);
}

void text_write_changes(Report *report, const Differences *changes) {
    Sections sections = sections_of_changes(report, changes);
    EACH (section, sections) {
        print_line(report, BOLD, format(report->arena, "== %s", section->title));
        fputc('\n', report->out);
        EACH (passage, section->passages)
            print_passage(report, passage);
        size_t rest = section->total - section->passages.count;
        if (rest)
            fprintf(report->out, "and %zu more (--verbose lists them)\n\n", rest);
    }
    Strings summary = changes_summary(report, changes);
    EACH (line, summary)
        print_line(report, NULL, *line);
    print_line(report, NULL, changes_counts(report, changes));
}
