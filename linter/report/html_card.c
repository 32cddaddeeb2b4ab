#include "report/html_card.h"

#include "base/encoding.h"
#include "base/path.h"
#include "report/causes.h"
#include "report/html_markup.h"
#include "report/places.h"
#include "report/target_words.h"

static const char *place(Report *report, Location where) {
    return location_string(report->arena, report_location(report, where));
}

static void write_summary(Report *report, const Findings *group) {
    const Finding *first = group->items[0];
    Location where = report_location(report, first->where);
    size_t total = findings_total(group);
    markup(report, "<summary><span class=\"badge %s\">%s</span> <span class=\"headline\">",
           SEVERITY_NAMES[first->severity], SEVERITY_NAMES[first->severity]);
    markup_words(report, first->headline);
    if (total > 1)
        markup(report, " <span class=\"more\">+%zu more</span>", total - 1);
    markup(report, "</span>");
    if (where.file)
        markup(report, " <span class=\"place\">%s</span>",
               path_base(location_string(report->arena, where)));
    markup(report, "</summary>\n");
}

/* The lines around help in what people write, but not in generated CIL. */
static void write_source(Report *report, Location where) {
    enum { CONTEXT = 2 };
    where = report_location(report, where);
    markup(report, "<p class=\"path\">%s", location_string(report->arena, where));
    if (where.origin_path)
        markup(report, ", from %s:%zu", where.origin_path, (size_t)where.origin_line);
    markup(report, "</p>\n");
    if (!report_source_line(report->arena, where))
        return;
    uint32_t context = ends_with(where.file->path, ".cil") ? 0 : CONTEXT;
    markup(report, "<pre>");
    for (uint32_t line = where.line > context ? where.line - context : 1;
         line <= where.line + context && line <= file_line_count(where.file); line++)
        markup(report, "<span class=\"line%s\" data-line=\"%zu\">%s\n</span>",
               line == where.line ? " hit" : "", (size_t)line,
               excerpt(report->arena, file_line(where.file, line)));
    markup(report, "</pre>\n");
}

static void write_fact(Report *report, const char *title, const char *text,
                       const char *class_name) {
    if (!text)
        return;
    markup(report, "<div class=\"%s\"><dt>%s</dt><dd>", class_name, title);
    markup_words(report, text);
    markup(report, "</dd></div>\n");
}

static const char *label_names(Arena *arena, const Finding *finding) {
    enum { MOST_LABELS = 40 };
    Strings names = {0};
    EACH (label, finding->labels)
        PUSH(arena, names, (*label)->name);
    return names.count && !finding->property ? join_some(arena, &names, MOST_LABELS) : NULL;
}

static const char *if_different(const char *own, const char *shared) {
    return own && !equal(own, or_empty(shared)) ? own : NULL;
}

/* What `finding` has to say beyond `shared`. */
static void write_facts(Report *report, const Finding *finding, const Finding *shared) {
    enum { MOST_PLACES = 6 };
    Arena *arena = report->arena;
    markup(report, "<dl>");
    write_fact(report, "Fix", if_different(finding->fix, shared->fix), "fix");
    write_fact(report, "Why", if_different(finding->detail, shared->detail), "");
    write_fact(report, "Effect", if_different(finding->gate, shared->gate), "");
    write_fact(report, "Targets", shared->rule ? NULL : target_words_of(report, finding), "");
    write_fact(report, "Names",
               if_different(label_names(arena, finding), label_names(arena, shared)), "names");
    if (location_compare(finding->assertion, shared->assertion) != 0 && finding->assertion.file)
        write_fact(report, "Assertion", place(report, finding->assertion), "");
    size_t places = 0;
    EACH (related, finding->related)
        if (!shared->rule && !related->is_quoted_in_text && places++ < MOST_PLACES)
            write_fact(report, "See",
                       format(arena, "%s: %s", related->message, place(report, related->where)),
                       "");
    markup(report, "</dl>");
}

static void write_finding(Report *report, const Findings *group, const Finding *finding) {
    const Finding *first = group->items[0];
    markup(report, "<li data-rule=\"%s\" data-partition=\"%s\" data-count=\"%zu\">",
           finding->rule->id,
           finding->where.file ? PARTITION_NAMES[finding->where.file->partition] : "",
           1 + finding->folded);
    markup_words(report, finding->headline);
    if (finding->folded)
        markup(report, " (and %zu more pairs)", finding->folded);
    if (finding->rule != first->rule)
        markup(report, " <a class=\"rule\" href=\"#rule-%s\">%s</a>", finding->rule->id,
               finding->rule->id);
    if (is_one_statement(group)) {
        write_facts(report, finding, first);
    } else {
        Location where = report_location(report, finding->where);
        markup(report,
               "<div class=\"own-line\"><span class=\"path\">%s</span> <code>%s</code></div>",
               location_string(report->arena, where),
               or_empty(report_source_line(report->arena, where)));
    }
    markup(report, "</li>\n");
}

void card_write(Report *report, const Findings *group, bool is_open) {
    const Finding *first = group->items[0];
    markup(report, "<details class=\"card\" id=\"f-%s\" data-severity=\"%s\"%s>",
           first->fingerprint, SEVERITY_NAMES[first->severity], is_open ? " open" : "");
    write_summary(report, group);
    markup(report, "<div class=\"body\"><div class=\"shared\">");
    if (is_one_statement(group) && first->where.file)
        write_source(report, first->where);
    write_facts(report, first, &(Finding){0});
    markup(report, "</div>\n<ul class=\"findings%s\">\n", group->count == 1 ? " single" : "");
    EACH (finding, *group)
        write_finding(report, group, *finding);
    markup(report, "</ul><a class=\"link\" href=\"#f-%s\">Link to this</a></div></details>\n",
           first->fingerprint);
}
