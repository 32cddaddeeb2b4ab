#include "report/sarif.h"

#include "base/encoding.h"
#include "base/version.h"
#include "report/json_writer.h"
#include "report/places.h"
#include "report/summary.h"

enum { MOST_RESULTS = 25000, LONGEST_DESCRIPTION = 1024 };

static void put_text_object(Arena *arena, json_object *object, const char *key, const char *text) {
    json_put_text(arena, json_put_object(object, key), "text", text);
}

/* In a message, braces are placeholders and brackets are links. */
static void put_message(Arena *arena, json_object *object, const char *text) {
    Text escaped = {.arena = arena};
    for (; *text; text++) {
        if (*text == '[' || *text == ']')
            text_add(&escaped, "\\");
        text_append(&escaped, text, 1);
        if (*text == '{' || *text == '}')
            text_append(&escaped, text, 1);
    }
    put_text_object(arena, object, "message", text_string(&escaped));
}

static const char *percent_encoded(Arena *arena, const char *path) {
    Text uri = {.arena = arena};
    for (; *path; path++) {
        if (is_letter(*path) || is_digit(*path) || strchr("/-._~", *path))
            text_append(&uri, path, 1);
        else
            text_printf(&uri, "%%%02X", (unsigned char)*path);
    }
    return text_string(&uri);
}

static void put_physical_location(Report *report, json_object *location, Location where) {
    where = report_location(report, where);
    json_object *physical = json_put_object(location, "physicalLocation");
    json_put_text(report->arena, json_put_object(physical, "artifactLocation"), "uri",
                  percent_encoded(report->arena, report_path(report, where.file)));
    size_t length = utf8_utf16_length(file_line(where.file, where.line));
    size_t line = where.line ? where.line : 1;
    json_object *region = json_put_object(physical, "region");
    json_put_number(region, "startLine", line);
    json_put_number(region, "startColumn", 1);
    json_put_number(region, "endLine", line);
    json_put_number(region, "endColumn", length + 1);
}

static void add_related(Report *report, json_object *result, const char *message, Location where) {
    json_object *array = json_object_object_get(result, "relatedLocations");
    json_object *location =
        json_append_object(array ? array : json_put_array(result, "relatedLocations"));
    json_put_number(location, "id", array ? json_object_array_length(array) : 1);
    put_physical_location(report, location, where);
    put_message(report->arena, location, message);
}

/* The region ends at the start of the next line, or at the end of a file with no final newline. */
static void put_deleted_region(json_object *replacement, const LineEdit *edit) {
    const File *file = edit->file;
    json_object *region = json_put_object(replacement, "deletedRegion");
    const uint32_t lines[] = {edit->line, edit->end_line + 1};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        bool is_past_end =
            lines[i] > file_line_count(file) && file->size && file->data[file->size - 1] != '\n';
        json_put_number(region, i ? "endLine" : "startLine", lines[i] - is_past_end);
        json_put_number(region, i ? "endColumn" : "startColumn",
                        is_past_end ? utf8_utf16_length(file_line(file, lines[i] - 1)) + 1 : 1);
    }
}

static void put_fix(Report *report, json_object *result, const Offer *offer) {
    Arena *arena = report->arena;
    json_object *fix = json_append_object(json_put_array(result, "fixes"));
    put_text_object(arena, fix, "description", offer->summary);
    json_put_text(arena, json_put_object(fix, "properties"), "safety",
                  offer->safety == FIX_SAFE ? "safe" : "unsafe");
    json_object *changes = json_put_array(fix, "artifactChanges");
    json_object *replacements = NULL;
    EACH (edit, offer->edits) {
        if (edit == offer->edits.items || !equal(edit[-1].file->path, edit->file->path)) {
            json_object *change = json_append_object(changes);
            json_put_text(arena, json_put_object(change, "artifactLocation"), "uri",
                          percent_encoded(arena, report_path(report, edit->file)));
            replacements = json_put_array(change, "replacements");
        }
        json_object *replacement = json_append_object(replacements);
        put_deleted_region(replacement, edit);
        if (*edit->text)
            put_text_object(arena, replacement, "insertedContent", edit->text);
    }
}

static json_object *result_object(Report *report, const Finding *finding) {
    enum { MOST_LABELS = 10 };
    Arena *arena = report->arena;
    json_object *result = json_object_new_object();
    json_put_text(arena, result, "ruleId", finding->rule->id);
    EACH (rule, report->result->rules_run)
        if (*rule == finding->rule)
            json_put_number(result, "ruleIndex", (size_t)(rule - report->result->rules_run.items));
    json_put_text(arena, result, "level", SEVERITY_NAMES[finding->severity]);
    put_message(arena, result, report_full_message(report, finding, "\n"));
    put_physical_location(report, json_append_object(json_put_array(result, "locations")),
                          finding->where);
    if (finding->assertion.file)
        add_related(report, result, "the assertion", finding->assertion);
    EACH (related, finding->related)
        add_related(report, result, related->message, related->where);
    for (size_t i = 0; i < finding->labels.count && i < MOST_LABELS; i++)
        add_related(report, result, format(arena, "labels %s", finding->labels.items[i]->name),
                    finding->labels.items[i]->where);
    if (finding->targets.count)
        json_put_strings(arena, json_put_object(result, "properties"), "targets",
                         &finding->targets);
    if (finding->offer)
        put_fix(report, result, finding->offer);
    json_put_text(arena, json_put_object(result, "partialFingerprints"), "trebleLint/v1",
                  finding->fingerprint);
    return result;
}

static const char *description(Arena *arena, const char *text) {
    size_t length = strnlen(text, LONGEST_DESCRIPTION);
    while (length && (text[length] & 0xc0) == 0x80)
        length--;
    return arena_strndup(arena, text, length);
}

static void put_driver(Report *report, json_object *run) {
    Arena *arena = report->arena;
    json_object *driver = json_put_object(json_put_object(run, "tool"), "driver");
    json_put_text(arena, driver, "name", "treble-lint");
    json_put_text(arena, driver, "version", TREBLE_LINT_VERSION);
    json_put_text(arena, driver, "semanticVersion", TREBLE_LINT_VERSION);
    json_object *rules = json_put_array(driver, "rules");
    EACH (rule, report->result->rules_run) {
        json_object *object = json_append_object(rules);
        json_put_text(arena, object, "id", (*rule)->id);
        put_text_object(arena, object, "shortDescription", description(arena, (*rule)->summary));
        put_text_object(arena, object, "fullDescription", description(arena, (*rule)->help));
        put_text_object(arena, object, "help", (*rule)->help);
        json_put_text(arena, json_put_object(object, "defaultConfiguration"), "level",
                      SEVERITY_NAMES[rule_top_severity(*rule)]);
    }
}

static void put_invocation(Report *report, json_object *run) {
    json_object *invocation = json_append_object(json_put_array(run, "invocations"));
    json_put(invocation, "executionSuccessful",
             json_object_new_boolean(!report->result->is_unfinished &&
                                     !report->result->unchecked_targets));
    Report in_full = *report;
    in_full.is_verbose = true;
    Strings lines = report_summary(&in_full);
    if (report->result->findings.count > MOST_RESULTS)
        PUSH(report->arena, lines,
             format(report->arena, "only the %d most severe of %zu results are listed",
                    MOST_RESULTS, report->result->findings.count));
    json_object *notifications = json_put_array(invocation, "toolExecutionNotifications");
    EACH (line, lines) {
        json_object *notification = json_append_object(notifications);
        json_put_text(report->arena, notification, "level",
                      report->result->is_unfinished ? "error" : "note");
        put_message(report->arena, notification, *line);
    }
}

void sarif_write_findings(Report *report) {
    Arena *arena = report->arena;
    json_object *document = json_object_new_object();
    json_put_text(arena, document, "$schema",
                  "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/"
                  "sarif-schema-2.1.0.json");
    json_put_text(arena, document, "version", "2.1.0");
    json_object *run = json_append_object(json_put_array(document, "runs"));
    put_driver(report, run);
    /* Up to the last slash this is GitHub's category, within which an upload replaces the last. */
    json_put_text(arena, json_put_object(run, "automationDetails"), "id",
                  format(arena, "treble-lint/%s/%s/", report->command, report->device_name));
    put_invocation(report, run);
    json_put_text(arena, run, "columnKind", "utf16CodeUnits");
    json_put(run, "results", json_findings_placeholder());
    size_t count = report->result->findings.count;
    json_write(report, document, result_object, count < MOST_RESULTS ? count : MOST_RESULTS);
}
