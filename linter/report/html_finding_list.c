#include "report/html_finding_list.h"

#include "report/causes.h"
#include "report/html_card.h"
#include "report/html_markup.h"
#include "report/verdict.h"

/* A browser stays quick up to about here. */
enum { MOST_FINDINGS = 10000, FEW_CAUSES = 6 };

static Severity worst_of(const RuleCount *row) {
    Severity severity = SEVERITY_ERROR;
    while (severity > SEVERITY_NOTE && !row->counts[severity])
        severity--;
    return severity;
}

static size_t total_of(const RuleCount *row) {
    return row->counts[SEVERITY_ERROR] + row->counts[SEVERITY_WARNING] + row->counts[SEVERITY_NOTE];
}

static void write_choice(Report *report, const char *group, const char *value, size_t count) {
    if (count)
        markup(report,
               "<label><input type=\"checkbox\" name=\"%s\" value=\"%s\"> <span>%s</span> "
               "<span class=\"count\">%zu</span></label>\n",
               group, value, value, count);
}

static void write_filters(Report *report, const RuleCounts *rules) {
    size_t by_partition[PARTITION_COUNT] = {0};
    EACH (finding, report->result->findings)
        if ((*finding)->where.file)
            by_partition[(*finding)->where.file->partition] += 1 + (*finding)->folded;
    markup(report, "<aside><form id=\"filters\" hidden>\n<input type=\"search\" id=\"search\" "
                   "placeholder=\"Search names and files\" aria-label=\"Search the findings\">\n"
                   "<fieldset><legend>Severity</legend>\n");
    for (Severity severity = SEVERITY_ERROR; severity >= SEVERITY_NOTE; severity--)
        write_choice(report, "severity", SEVERITY_NAMES[severity],
                     report->result->counts[severity]);
    markup(report, "</fieldset><fieldset><legend>Rule</legend>\n");
    EACH (row, *rules)
        write_choice(report, "rule", row->rule->id, total_of(row));
    markup(report, "</fieldset><fieldset><legend>Partition of the line</legend>\n");
    for (int partition = PARTITION_COUNT - 1; partition >= 0; partition--)
        write_choice(report, "partition", PARTITION_NAMES[partition], by_partition[partition]);
    markup(report,
           "</fieldset><button type=\"reset\">Clear filters</button>\n<p class=\"quiet\">"
           "<kbd>/</kbd> search, <kbd>j</kbd> <kbd>k</kbd> next and previous, "
           "<kbd>Enter</kbd> open, <kbd>Esc</kbd> clear</p></form>\n<ul id=\"contents\">\n");
    EACH (row, *rules)
        markup(report, "<li><a href=\"#rule-%s\">%s</a> <span class=\"count\">%zu</span></li>\n",
               row->rule->id, row->rule->id, total_of(row));
    markup(report, "</ul></aside>\n");
}

static void write_heading(Report *report, const RuleCount *row, Severity severity) {
    const Rule *rule = row->rule;
    markup(report, "<section class=\"of-rule %s\"", SEVERITY_NAMES[severity]);
    if (severity == worst_of(row))
        markup(report, " id=\"rule-%s\"", rule->id);
    markup(report, "><h3>%s</h3>\n<details class=\"help\"><summary>%s</summary><p>", rule->id,
           rule->summary ? rule->summary : "About this rule");
    markup_words(report, rule->help ? rule->help : "This rule has no further help.");
    markup(report, "</p></details>\n");
}

/* A rule comes once for each severity, so that its notes do not bury another rule's errors. */
static void write_rule(Report *report, const RuleCount *row, Severity severity,
                       const FindingGroups *groups) {
    write_heading(report, row, severity);
    size_t shown = 0;
    Arena scratch = {0};
    report->arena = &scratch;
    EACH (group, *groups) {
        if ((*group)->items[0]->rule != row->rule || (*group)->items[0]->severity != severity)
            continue;
        card_write(report, *group, groups->count <= FEW_CAUSES);
        arena_recycle(&scratch);
        shown++;
    }
    report->arena = report->lasting;
    arena_free(&scratch);
    if (!shown)
        markup(report, "<p class=\"quiet\">%s</p>\n",
               report->result->findings.count > MOST_FINDINGS
                   ? "Its findings did not fit, or are shown under another rule of their lines."
                   : "Its findings are on lines that other rules report too, and are shown there.");
    markup(report, "</section>\n");
}

void finding_list_write(Report *report) {
    Findings findings = report->result->findings;
    markup(report, "<section id=\"findings\"><h2>Findings</h2>\n");
    if (!findings.count) {
        markup(report, "<p>None.</p></section>\n");
        return;
    }
    if (findings.count > MOST_FINDINGS) {
        markup(report,
               "<p class=\"notice\">This page holds the %d most severe of %zu findings. The JSON "
               "report has the rest.</p>\n",
               MOST_FINDINGS, findings_total(&findings));
        findings.count = MOST_FINDINGS;
    }
    FindingGroups groups =
        findings_by_cause(report->arena, &findings, (Grouping){.has_notes = true});
    RuleCounts rules = rule_counts_of(report->arena, report->result);
    markup(report, "<div class=\"columns\">");
    write_filters(report, &rules);
    size_t total = findings_total(&findings);
    markup(
        report,
        "<div id=\"list\"><div class=\"bar\"><p id=\"shown\" role=\"status\">%zu finding%s with "
        "%zu cause%s</p><button id=\"open-all\" type=\"button\" hidden>Open all</button></div>\n",
        total, plural(total), groups.count, plural(groups.count));
    for (Severity severity = SEVERITY_ERROR; severity >= SEVERITY_NOTE; severity--)
        EACH (row, rules)
            if (row->counts[severity])
                write_rule(report, row, severity, &groups);
    markup(report, "</div></div></section>\n");
}
