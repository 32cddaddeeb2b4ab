#include "checks/misread_files.h"

#include "base/encoding.h"
#include "base/lookalikes.h"

static const char SAVE_PLAINLY[] =
    "save the file as UTF-8 with no byte-order mark and LF line endings";

static void report_file(Checker *checker, const Rule *rule, Location where, const char *headline,
                        const char *fix) {
    checker_report(
        checker,
        &(Draft){.finding = {.rule = rule, .headline = headline, .fix = fix, .where = where}});
}

static void check_encoding(Checker *checker, const Rule *rule, const File *file) {
    const char *fault = encoding_fault(file);
    if (fault)
        report_file(
            checker, rule, location_at(file, 1),
            format(checker->arena, "the file %s, so init %s", fault,
                   encoding_has_utf8_mark(file) ? "misreads its first line" : "loses its lines"),
            SAVE_PLAINLY);
}

static void report_lookalike(Checker *checker, const Rule *rule, Location where, Lookalike found) {
    if (found.meant)
        report_file(checker, rule, where,
                    format(checker->arena, "the line has %s, which init takes for part of a word",
                           lookalike_name(checker->arena, found)),
                    lookalike_fix(checker->arena, found));
}

static void check_prop_characters(Checker *checker, const Rule *rule, const File *file) {
    for (uint32_t number = 1; number <= file_line_count(file); number++) {
        Span line = span_trim(file_line(file, number));
        const char *equals = memchr(line.start, '=', line.length);
        Span name = {line.start, equals ? (size_t)(equals - line.start) : line.length};
        if (memchr(name.start, '#', name.length))
            continue;
        Lookalike found = lookalike_find(name);
        if (!found.meant && equals)
            found = lookalike_at_edge(span_trim((Span){equals + 1, line.length - name.length - 1}));
        if (!span_equal(found.text, line))
            report_lookalike(checker, rule, location_at(file, number), found);
    }
}

static void check_script_characters(Checker *checker, const Rule *rule, const RcLine *line) {
    static const char *const with_free_text[] = {"setprop", "write",   "export",        "setenv",
                                                 "exec",    "service", "wait_for_prop", NULL};
    const Strings *words = &line->words;
    size_t command = words->count > 1 && equal(words->items[0], "onrestart");
    bool has_free_text = table_index(with_free_text, words->items[command]) >= 0;
    Lookalike found = {0};
    for (size_t i = 0; i < words->count && !found.meant; i++)
        found = (has_free_text && i > command + 1 ? lookalike_at_edge
                                                  : lookalike_find)(span_of(words->items[i]));
    report_lookalike(checker, rule, line->where, found);
}

/* init takes the first line whole as a file name, and its part before a dot as a number. */
static void check_version_file(Checker *checker, const Rule *rule) {
    const PolicyAtBoot *boot = checker->device->boot;
    const char *version = checker->device->facts.vendor_policy;
    const File *file = boot->version_file;
    Span line = span_of("");
    Span rest = file_span(file);
    span_next_line(&rest, &line);
    if (span_is(line, version))
        return;
    const char *fault = encoding_fault(file);
    bool still_parses = span_starts_with(line, version) && strchr(version, '.');
    bool boots = still_parses && boot->precompiled && !boot->stale_reason;
    if (!fault)
        fault =
            span_contains(line, "\r") ? "has a CRLF line ending" : "has space around the version";
    checker_report(
        checker,
        &(Draft){.finding = {.rule = rule,
                             .severity = boots ? SEVERITY_WARNING : SEVERITY_ERROR,
                             .headline = format(checker->arena,
                                                "the file %s, so init reads the version as '%s'",
                                                fault, excerpt(checker->arena, line)),
                             .gate = boots ? "the boot stops as soon as init has to compile the CIL"
                                           : "init aborts the boot",
                             .fix = SAVE_PLAINLY,
                             .where = location_at(file, 1)}});
}

static void report_legacy_path(Checker *checker, const Rule *rule, const PropLine *line) {
    Arena *arena = checker->arena;
    const char *partition = PARTITION_NAMES[line->where.file->partition];
    checker_report(
        checker,
        &(Draft){.finding = {
                     .rule = rule,
                     .severity = SEVERITY_ERROR,
                     .headline = format(
                         arena, "%s is '%s', too new for a %s partition that has no etc/build.prop",
                         line->name, excerpt(arena, span_of(line->value)), partition),
                     .gate = "from Android 12 init aborts the boot",
                     .fix = format(arena, "move the file to /%s/etc/build.prop", partition),
                     .property = line->name,
                     .where = line->where}});
}

const char *check_misread_files(Checker *checker, const Rule *rule) {
    const InitFiles *init = &checker->device->init;
    EACH (file, init->prop_files) {
        check_encoding(checker, rule, *file);
        check_prop_characters(checker, rule, *file);
    }
    EACH (line, init->too_new_for_their_path)
        report_legacy_path(checker, rule, line);
    EACH (script, init->scripts) {
        check_encoding(checker, rule, script->file);
        EACH (line, script->lines)
            check_script_characters(checker, rule, line);
        if (script->unclosed_quote_line)
            report_file(checker, rule, location_at(script->file, script->unclosed_quote_line),
                        "a quote is never closed, so init reads nothing from here on",
                        "close the quote");
    }
    bool has_version_file = checker->device->boot && checker->device->boot->version_file;
    if (has_version_file)
        check_version_file(checker, rule);
    return init->prop_files.count || init->scripts.count || has_version_file
               ? NULL
               : checker_nothing_to_check(checker, "no vendor .prop file or script",
                                          "no .prop file or script given");
}
