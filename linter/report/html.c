#include "report/html.h"

#include "base/version.h"
#include "report/html_boundary.h"
#include "report/html_finding_list.h"
#include "report/html_markup.h"
#include "report/page_files.h"
#include "report/summary.h"
#include "report/target_words.h"
#include "report/verdict.h"

static void write_embedded(Report *report, const char *element, const char *suffix) {
    for (const EmbeddedFile *file = PAGE_FILES; file->path; file++)
        if (ends_with(file->path, suffix))
            fprintf(report->out, "<%s>\n%s</%s>\n", element, (const char *)file->data, element);
}

static void write_head(Report *report, const char *name, const Verdict *verdict) {
    markup(report,
           "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
           "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
           "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
           "'unsafe-inline'; script-src 'unsafe-inline'\">\n<title>%s: %s - treble-lint</title>\n",
           name, verdict->title);
    write_embedded(report, "style", ".css");
    markup(report, "</head><body>\n");
}

static void write_verdict(Report *report, const char *name, const Verdict *verdict) {
    markup(report, "<nav><span><b>treble-lint %s</b> %s</span>", report->command, name);
    if (report->device)
        markup(report, "<a href=\"#boundary\">Boundary</a><a href=\"#findings\">Findings</a>"
                       "<a href=\"#checked\">What was checked</a>");
    markup(report, "</nav>\n<main><header class=\"%s\"><h1>%s</h1>\n<p>%s %s.</p>\n",
           verdict->severity ? SEVERITY_NAMES[verdict->severity] : "clean", verdict->title,
           verdict->meaning, report_counts(report));
    const Result *result = report->result;
    if (report->device)
        markup(report,
               "<p class=\"quiet\">%s. <a href=\"#checked\">%zu rule%s ran; %zu skipped; %zu "
               "notice%s</a>.</p>\n",
               report->targets.count ? target_count_words(report)
                                     : report_device_words(report->arena, report->device),
               result->rules_run.count, plural(result->rules_run.count), result->skips.count,
               result->notices.count, plural(result->notices.count));
    markup(report, "</header>\n");
}

static void write_checked(Report *report) {
    const Result *result = report->result;
    Report verbose = *report;
    verbose.is_verbose = true;
    Strings lines = report_summary(&verbose);
    Strings of_build = {0};
    markup(report, "<section id=\"checked\"><h2>What was checked</h2><ul>\n");
    EACH (line, lines) {
        if (starts_with(*line, "folder: ") || starts_with(*line, "m4: ")) {
            PUSH(report->arena, of_build, *line);
            continue;
        }
        markup(report, "<li>");
        markup_words(report, *line);
        markup(report, "</li>\n");
    }
    markup(report, "</ul><details><summary>The rules that ran (%zu)</summary><table><tbody>\n",
           result->rules_run.count);
    EACH (rule, result->rules_run)
        markup(report, "<tr><th scope=\"row\"><code>%s</code></th><td>%s</td></tr>\n", (*rule)->id,
               or_empty((*rule)->summary));
    markup(report, "</tbody></table></details>\n");
    if (of_build.count) {
        markup(report, "<details><summary>Source folders and m4 variables</summary><ul>\n");
        EACH (line, of_build)
            markup(report, "<li><code>%s</code></li>\n", *line);
        markup(report, "</ul></details>\n");
    }
    markup(report, "</section>\n");
}

/* An unfinished run has no device. */
void html_write_findings(Report *report) {
    const char *name = report->device ? or_empty(report->device_name) : "";
    Verdict verdict = verdict_of(report->arena, report->result);
    write_head(report, name, &verdict);
    write_verdict(report, name, &verdict);
    if (report->device)
        boundary_write(report);
    finding_list_write(report);
    if (report->device)
        write_checked(report);
    markup(report, "<footer class=\"quiet\">treble-lint " TREBLE_LINT_VERSION "</footer></main>\n");
    write_embedded(report, "script", ".js");
    markup(report, "</body></html>\n");
}
