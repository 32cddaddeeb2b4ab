#include "report/gitlab.h"

#include "report/json_writer.h"
#include "report/places.h"
#include "report/summary.h"

static json_object *issue_object(Report *report, const Finding *finding) {
    static const char *const severities[] = {"info", "info", "minor", "critical"};
    Arena *arena = report->arena;
    Location where = report_location(report, finding->where);
    json_object *issue = json_object_new_object();
    json_put_text(arena, issue, "description", report_full_message(report, finding, ". "));
    json_put_text(arena, issue, "check_name", finding->rule->id);
    json_put_text(arena, issue, "fingerprint", finding->fingerprint);
    json_put_text(arena, issue, "severity", severities[finding->severity]);
    json_object *location = json_put_object(issue, "location");
    json_put_text(arena, location, "path", report_path(report, where.file));
    json_put_number(json_put_object(location, "lines"), "begin", where.line ? where.line : 1);
    return issue;
}

void gitlab_write_findings(Report *report) {
    json_write(report, json_findings_placeholder(), issue_object, report->result->findings.count);
}
