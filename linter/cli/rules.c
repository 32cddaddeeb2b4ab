#include "cli/rules.h"

#include "base/encoding.h"
#include "cli/invocation.h"
#include "files/disk_tree.h"

#include <ctype.h>

enum { WIDTH = 96 };

static const char *applies(Arena *arena, const Rule *rule) {
    Strings parts = {0};
    PUSH(arena, parts,
         (const char *[]){"check", "neverallow and check --all", "check and neverallow",
                          "check --all"}[rule->command]);
    if (rule->min_sdk)
        PUSH(arena, parts, format(arena, "from SDK %d", rule->min_sdk));
    if (rule->min_launch_api)
        PUSH(arena, parts, format(arena, "from launch level %d", rule->min_launch_api));
    return join(arena, &parts, ", ");
}

/* What each gate says, with its placeholders spelt out. */
static Strings verdicts(Arena *arena, const Rule *rule) {
    Strings lines = {0};
    EACH (gate, rule->gates) {
        if (!gate->says)
            continue;
        Text line = {.arena = arena};
        text_printf(&line,
                    "%s: ", SEVERITY_NAMES[rule->is_overridden ? rule->override : gate->severity]);
        for (const char *at = gate->says; *at; at++) {
            const char *close = *at == '{' ? strchr(at, '}') : NULL;
            if (!close) {
                text_append(&line, at, 1);
                continue;
            }
            if (!starts_with(at, "{membership}"))
                for (const char *letter = at + 1; letter < close; letter++)
                    text_printf(&line, "%c", toupper((unsigned char)*letter));
            at = close;
        }
        if (!strings_contain(&lines, line.data))
            PUSH(arena, lines, line.data);
    }
    return lines;
}

static Records example_records(Arena *arena, const ExampleFiles *files) {
    Records records = {0};
    EACH (file, *files) {
        Record *record = record_new(arena, file->path, (Location){0});
        record_text(record, "path", NULL, file->path);
        record_text(record, "text", NULL, file->text);
        PUSH(arena, records, record);
    }
    return records;
}

static Record *rule_record(Arena *arena, const Rule *rule) {
    Record *record = record_new(arena, rule->id, (Location){0});
    record_text(record, "id", NULL, rule->id);
    record_text(record, "severity", NULL, SEVERITY_NAMES[rule_top_severity(rule)]);
    record_text(record, "summary", NULL, rule->summary);
    record_text(record, "help", NULL, rule->help);
    record_text(record, "applies", NULL, applies(arena, rule));
    record_names(record, "gates", NULL, verdicts(arena, rule));
    record_flag(record, "built_in", rule->is_built_in);
    if (rule->example.faulty.count) {
        Record *example = record_new(arena, "", (Location){0});
        record_children(example, "faulty", NULL, example_records(arena, &rule->example.faulty));
        record_children(example, "corrected", NULL,
                        example_records(arena, &rule->example.corrected));
        record_child(record, "example", NULL, example);
    }
    return record;
}

static void print_wrapped(Report *report, const char *first_indent, const char *text) {
    size_t column = (size_t)fprintf(report->out, "%s", first_indent);
    size_t indent = column;
    Span word;
    for (Span rest = span_of(text); span_next_word(&rest, &word);) {
        if (column > indent && column + word.length >= WIDTH)
            column = (size_t)fprintf(report->out, "\n%*s", (int)indent, "") - 1;
        column += (size_t)fprintf(report->out, "%s%s", column > indent ? " " : "",
                                  log_safe(report->arena, word));
    }
    fputc('\n', report->out);
}

static void print_example(Report *report, const char *title, const ExampleFiles *files) {
    if (files->count)
        fprintf(report->out, "\n%s:\n", title);
    EACH (file, *files) {
        fprintf(report->out, "  %s\n", file->path);
        Span line;
        for (Span rest = span_of(file->text); span_next_line(&rest, &line);)
            fprintf(report->out, "    | %.*s\n", (int)line.length, line.start);
    }
}

static void print_rule(Report *report, const Rule *rule) {
    fprintf(report->out, "%s (%s)\n\n", rule->id, SEVERITY_NAMES[rule_top_severity(rule)]);
    print_wrapped(report, "", rule->summary);
    print_example(report, "Faulty", &rule->example.faulty);
    print_example(report, "Corrected", &rule->example.corrected);
    fputs("\nWhy:\n", report->out);
    print_wrapped(report, "  ", rule->help);
    fprintf(report->out, "\nRuns in: %s\n", applies(report->arena, rule));
    Strings lines = verdicts(report->arena, rule);
    EACH (line, lines)
        print_wrapped(report, "- ", *line);
}

static void print_list(Report *report, const Rules *rules) {
    EACH (rule, *rules)
        fprintf(report->out, "%-30s %-8s %s\n", (*rule)->id,
                SEVERITY_NAMES[rule_top_severity(*rule)],
                log_safe(report->arena, span_trim(span_of((*rule)->summary))));
}

int command_rules(Run *run, const Options *options) {
    Invocation invocation = invocation_new(disk_tree(run), options);
    if (options->operands.count > 1)
        run_set_error(run, (Location){0}, "unexpected argument '%s': give one rule's id, or none",
                      options->operands.items[1]);
    if (run->error || !invocation_read_config(&invocation))
        return EXIT_NOT_CHECKED;
    const Rules *rules = &invocation.config->rules;
    const Rule *one = options->operands.count
                          ? rules_require(run, rules, options->operands.items[0], (Location){0})
                          : NULL;
    if (options->format != FORMATS) {
        Records records = {0};
        EACH (rule, *rules)
            if (!one || *rule == one)
                PUSH(run->arena, records, rule_record(run->arena, *rule));
        Record *answer = record_new(run->arena, "", (Location){0});
        record_children(answer, "rules", NULL, records);
        return invocation_write_answer(&invocation, answer);
    }
    Output *output = NULL;
    Report report = invocation_start_report(&invocation, &output);
    if (!output)
        return EXIT_NOT_CHECKED;
    if (one)
        print_rule(&report, one);
    else
        print_list(&report, rules);
    return output_flush(run, output) && output_commit(run, output) ? EXIT_CLEAN : EXIT_NOT_CHECKED;
}
