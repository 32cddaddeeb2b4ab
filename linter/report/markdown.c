#include "report/markdown.h"

#include "report/markdown_text.h"
#include "report/passages.h"
#include "report/places.h"
#include "report/summary.h"
#include "report/verdict.h"

/* GitHub takes 65,536 characters. The rest is left for a line that the poster adds. */
enum { MOST_BYTES = 64000, MOST_SUMMARY_BYTES = 8000, MOST_RULE_BYTES = 6000, SECTION_FRAME = 200 };
enum { LONGEST_TEXT = 1000 };

static const char *shortened(Arena *arena, const char *text) {
    return strlen(text) > LONGEST_TEXT ? format(arena, "%.*s...", LONGEST_TEXT, text) : text;
}

static void add_item(Text *markdown, const char *line) {
    text_add(markdown, "- ");
    markdown_add_words(markdown, shortened(markdown->arena, line));
    text_add(markdown, "\n");
}

static Text passage_text(Report *report, const Passage *passage) {
    Arena *arena = report->arena;
    Text markdown = {.arena = arena};
    text_add(&markdown, "**");
    markdown_add_code(
        &markdown,
        passage->where.line
            ? format(arena, "%s:%u", report_path(report, passage->where.file), passage->where.line)
        : passage->where.file ? report_path(report, passage->where.file)
                              : "");
    text_printf(&markdown, "**%s: ", passage->is_in_old ? " (old)" : "");
    if (passage->severity)
        text_printf(&markdown, "%s: ", SEVERITY_NAMES[passage->severity]);
    markdown_add_words(&markdown, shortened(arena, passage->headline));
    if (passage->rule_id) {
        text_add(&markdown, " (");
        markdown_add_code(&markdown, passage->rule_id);
        text_add(&markdown, ")");
    }
    text_add(&markdown, "\n\n");
    Strings block = {0};
    if (passage->source)
        PUSH(arena, block, format(arena, "  %u | %s", passage->where.line, passage->source));
    EACH (change, passage->changes)
        PUSH(arena, block, shortened(arena, *change));
    if (block.count)
        markdown_add_block(&markdown, passage->changes.count ? "diff" : "text", &block);
    EACH (remark, passage->remarks)
        add_item(&markdown, *remark);
    text_add(&markdown, passage->remarks.count ? "\n" : "");
    return markdown;
}

static void add_section(Report *report, const Section *section, size_t room, Text *markdown) {
    size_t end = markdown->length + room;
    text_printf(markdown, "### %s\n\n", section->title);
    size_t shown = 0;
    EACH (passage, section->passages) {
        Text text = passage_text(report, passage);
        if (markdown->length + text.length + SECTION_FRAME > end)
            break;
        text_append(markdown, text.data, text.length);
        shown++;
    }
    if (shown < section->total)
        text_printf(markdown,
                    "**%zu more did not fit here.** The text report with `--verbose` "
                    "lists them all.\n\n",
                    section->total - shown);
}

static Text summary_text(Arena *arena, const char *title, const Strings *lines) {
    Text markdown = {.arena = arena};
    text_printf(&markdown, "### %s\n\n", title);
    size_t shown = 0;
    EACH (line, *lines) {
        Text item = {.arena = arena};
        add_item(&item, *line);
        if (markdown.length + item.length > MOST_SUMMARY_BYTES)
            break;
        text_append(&markdown, item.data, item.length);
        shown++;
    }
    if (shown < lines->count)
        text_printf(&markdown, "- and %zu more lines, which the text report has\n",
                    lines->count - shown);
    return markdown;
}

/* Earlier sections matter more, but each later one keeps some room. */
static void write_document(Report *report, Text *markdown, const Sections *sections,
                           const Text *summary) {
    enum { ROOM_KEPT = 6000 };
    for (size_t i = 0; i < sections->count; i++) {
        size_t taken = markdown->length + summary->length + (sections->count - 1 - i) * ROOM_KEPT;
        add_section(report, &sections->items[i], taken < MOST_BYTES ? MOST_BYTES - taken : 0,
                    markdown);
    }
    fprintf(report->out, "%s%s", markdown->data, summary->data);
}

static void add_title(Report *report, const char *verdict, Text *markdown) {
    text_printf(markdown, "## treble-lint %s", report->command);
    if (report->targets.count) {
        text_printf(markdown, ", %zu targets", report->targets.count);
    } else if (report->device && report->device_name) {
        text_add(markdown, ", ");
        markdown_add_code(markdown, shortened(report->arena, report->device_name));
    }
    text_printf(markdown, "%s%s\n\n", *verdict ? ": " : "", verdict);
}

static void add_rule_counts(Report *report, Text *markdown) {
    RuleCounts counts = rule_counts_of(report->arena, report->result);
    if (counts.count < 2)
        return;
    size_t end = markdown->length + MOST_RULE_BYTES;
    text_add(markdown, "| rule | errors | warnings | notes |\n|---|--:|--:|--:|\n");
    EACH (row, counts) {
        text_add(markdown, "| ");
        markdown_add_code(markdown, shortened(report->arena, row->rule->id));
        text_printf(markdown, " | %zu | %zu | %zu |\n", row->counts[SEVERITY_ERROR],
                    row->counts[SEVERITY_WARNING], row->counts[SEVERITY_NOTE]);
        if (markdown->length > end)
            break;
    }
    text_add(markdown, "\n");
}

void markdown_write_findings(Report *report) {
    Text markdown = {.arena = report->arena};
    Verdict verdict = verdict_of(report->arena, report->result);
    add_title(report, verdict.title, &markdown);
    text_printf(&markdown, "%s %s.\n\n", verdict.meaning, report_counts(report));
    add_rule_counts(report, &markdown);
    Sections sections = sections_of_findings(report);
    Strings lines = report_summary(report);
    Text summary = summary_text(report->arena, "What was checked", &lines);
    write_document(report, &markdown, &sections, &summary);
}

void markdown_write_changes(Report *report, const Differences *changes) {
    Text markdown = {.arena = report->arena};
    add_title(report, "", &markdown);
    markdown_add_words(&markdown, changes_counts(report, changes));
    text_add(&markdown, ".\n\n");
    Sections sections = sections_of_changes(report, changes);
    Strings lines = changes_summary(report, changes);
    Text summary = summary_text(report->arena, "What was compared", &lines);
    write_document(report, &markdown, &sections, &summary);
}
