#include "report/github.h"

#include "base/encoding.h"
#include "report/places.h"
#include "report/summary.h"

/* `reserved` are the characters that would end the field, or the command. */
static const char *escaped(Arena *arena, const char *text, const char *reserved) {
    Text out = {.arena = arena};
    for (; *text; text++) {
        if (strchr(reserved, *text))
            text_printf(&out, "%%%02X", (unsigned char)*text);
        else
            text_append(&out, text, 1);
    }
    return printable(arena, span_of(text_string(&out)));
}

static void add_hidden_counts(const Report *report, Strings *lines) {
    enum { MOST_SHOWN = 10 };
    for (int severity = SEVERITY_ERROR; severity >= SEVERITY_NOTE; severity--)
        if (report->result->counts[severity] > MOST_SHOWN)
            PUSH(report->arena, *lines,
                 format(
                     report->arena,
                     "GitHub shows only %d of these %zu %ss on the change; this log has the others",
                     MOST_SHOWN, report->result->counts[severity], SEVERITY_NAMES[severity]));
}

void github_write_findings(Report *report) {
    static const char *const commands[] = {"notice", "notice", "warning", "error"};
    Arena scratch = {0};
    Arena *arena = report->arena = &scratch;
    EACH (finding, report->result->findings) {
        Location where = report_location(report, (*finding)->where);
        fprintf(report->out, "::%s file=%s", commands[(*finding)->severity],
                escaped(arena, report_path(report, where.file), "%\r\n:,"));
        if (where.line)
            fprintf(report->out, ",line=%u", where.line);
        fprintf(report->out, ",title=%s::%s\n", (*finding)->rule->id,
                escaped(arena, report_full_message(report, *finding, "\n"), "%\r\n"));
        arena_recycle(&scratch);
    }
    /* The runner also obeys `##[command]`, anywhere in a plain line. */
    Strings summary = report_summary(report);
    add_hidden_counts(report, &summary);
    EACH (line, summary)
        fprintf(report->out, "treble-lint: %s\n", escaped(arena, *line, "\r\n["));
    fprintf(report->out, "treble-lint: %s\n", report_counts(report));
    report->arena = report->lasting;
    arena_free(&scratch);
}
