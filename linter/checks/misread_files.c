#include "checks/misread_files.h"

#include "base/encoding.h"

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
    EACH (file, init->prop_files)
        check_encoding(checker, rule, *file);
    EACH (line, init->too_new_for_their_path)
        report_legacy_path(checker, rule, line);
    EACH (script, init->scripts) {
        check_encoding(checker, rule, script->file);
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
