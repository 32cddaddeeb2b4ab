#include "report/passages.h"

#include "report/causes.h"
#include "report/impact_words.h"
#include "report/places.h"
#include "report/summary.h"
#include "report/target_words.h"

enum { MOST_PASSAGES = 200, MOST_LINES = 8, MOST_NAMES = 4 };

static size_t at_most(const Report *report, size_t usual) {
    return report->is_verbose ? SIZE_MAX : usual;
}

static void add_remark(Arena *arena, Passage *passage, const char *label, const char *text) {
    if (text)
        PUSH(arena, passage->remarks, format(arena, "%s: %s", label, text));
}

static const char *place(Report *report, Location where) {
    return where.file ? location_string(report->arena, report_location(report, where)) : NULL;
}

/* A line of CIL says less than our own words, and in the build's generated names. */
static const char *quoted_line(Report *report, Location where) {
    return where.file && !ends_with(where.file->path, ".cil")
               ? report_source_line(report->arena, where)
               : NULL;
}

static void add_others(Report *report, const Findings *group, Passage *passage) {
    Arena *arena = report->arena;
    Findings distinct = findings_told_apart(arena, group);
    size_t shown = 1;
    for (; shown < distinct.count && shown < at_most(report, MOST_LINES); shown++) {
        const Finding *other = distinct.items[shown];
        add_remark(arena, passage, "also",
                   is_one_statement(group)
                       ? format(arena, "%s [%s]", other->headline, other->rule->id)
                       : format(arena, "%s (%s)", other->headline, place(report, other->where)));
    }
    size_t rest = distinct.count - shown + findings_total(group) - group->count;
    if (rest)
        PUSH(arena, passage->remarks, format(arena, "and %zu more finding%s", rest, plural(rest)));
}

static Passage passage_of_findings(Report *report, const Findings *group, bool is_mended) {
    Arena *arena = report->arena;
    const Finding *first = group->items[0];
    Passage passage = {.where = report_location(report, first->where),
                       .is_in_old = is_mended,
                       .severity = first->severity,
                       .headline = first->headline,
                       .rule_id = first->rule->id};
    passage.source = quoted_line(report, passage.where);
    add_others(report, group, &passage);
    if (is_mended)
        return passage;
    Strings labels = {0};
    EACH (label, first->labels)
        PUSH(arena, labels, (*label)->name);
    if (labels.count && !first->property)
        add_remark(arena, &passage, "labels",
                   join_some(arena, &labels, at_most(report, MOST_NAMES)));
    size_t places = 0;
    EACH (related, first->related)
        if (!related->is_quoted_in_text && places++ < at_most(report, MOST_NAMES))
            add_remark(arena, &passage, related->message, place(report, related->where));
    add_remark(arena, &passage, "assertion", place(report, first->assertion));
    add_remark(arena, &passage, "targets", target_words_of(report, first));
    add_remark(arena, &passage, "why", first->detail);
    add_remark(arena, &passage, "effect", first->gate);
    add_remark(arena, &passage, "fix", first->fix);
    return passage;
}

static void add_findings(Report *report, const char *title, const Findings *findings,
                         bool is_mended, Sections *sections) {
    FindingGroups groups =
        findings_by_cause(report->arena, findings, (Grouping){.has_notes = true});
    Section section = {.title = title, .total = groups.count};
    EACH (group, groups)
        if (section.passages.count < at_most(report, MOST_PASSAGES))
            PUSH(report->arena, section.passages, passage_of_findings(report, *group, is_mended));
    if (section.total)
        PUSH(report->arena, *sections, section);
}

static Findings listed(Report *report, const Result *result, Severity lowest, Severity highest) {
    Findings findings = {0};
    bool has_notes = report->is_verbose || report->fails_on_notes;
    EACH (finding, result->findings)
        if ((*finding)->severity >= lowest && (*finding)->severity <= highest &&
            (has_notes || (*finding)->severity != SEVERITY_NOTE))
            PUSH(report->arena, findings, *finding);
    return findings;
}

Sections sections_of_findings(Report *report) {
    static const char *const titles[] = {"", "Notes", "Warnings", "Errors"};
    Sections sections = {0};
    for (Severity severity = SEVERITY_ERROR; severity >= SEVERITY_NOTE; severity--) {
        Findings findings = listed(report, report->result, severity, severity);
        add_findings(report, titles[severity], &findings, false, &sections);
    }
    return sections;
}

static Passage passage_of_impact(Report *report, const Differences *changes, const Impact *impact) {
    Arena *arena = report->arena;
    Passage passage = {.where = report_location(report, impact->cause->where),
                       .is_in_old = impact->cause->is_in_old,
                       .headline = impact_headline(arena, impact)};
    passage.source = quoted_line(report, passage.where);
    Arena scratch = {0};
    Strings lines = impact_lines(&scratch, changes, impact, at_most(report, MOST_NAMES));
    EACH (line, lines)
        if (passage.changes.count < at_most(report, MOST_LINES))
            PUSH(arena, passage.changes, arena_strdup(arena, *line));
    size_t rest = lines.count - passage.changes.count;
    if (rest)
        PUSH(arena, passage.changes, format(arena, "  and %zu more line%s", rest, plural(rest)));
    arena_free(&scratch);
    return passage;
}

static void add_impacts(Report *report, const Differences *changes, const Impacts *impacts,
                        ImpactRank rank, Sections *sections) {
    static const char *const titles[IMPACT_RANK_COUNT] = {
        "More crosses the Treble boundary", "Less crosses the Treble boundary", "Other changes"};
    Section section = {.title = titles[rank]};
    EACH (impact, *impacts)
        if ((*impact)->rank == rank && section.total++ < at_most(report, MOST_PASSAGES))
            PUSH(report->arena, section.passages, passage_of_impact(report, changes, *impact));
    if (section.total)
        PUSH(report->arena, *sections, section);
}

Sections sections_of_changes(Report *report, const Differences *changes) {
    Sections sections = {0};
    Impacts impacts = impacts_of(report->arena, changes);
    Findings added = listed(report, &changes->new_findings, SEVERITY_NOTE, SEVERITY_ERROR);
    Findings mended = listed(report, &changes->mended_findings, SEVERITY_NOTE, SEVERITY_ERROR);
    add_impacts(report, changes, &impacts, OPENS_BOUNDARY, &sections);
    add_impacts(report, changes, &impacts, CLOSES_BOUNDARY, &sections);
    add_findings(report, "New findings", &added, false, &sections);
    add_findings(report, "Fixed findings", &mended, true, &sections);
    add_impacts(report, changes, &impacts, WITHIN_A_SIDE, &sections);
    return sections;
}

Strings changes_summary(Report *report, const Differences *changes) {
    Arena *arena = report->arena;
    Strings lines = report_setup(report);
    const char *old = report_device_words(arena, changes->old.analysis->device);
    const char *new = report_device_words(arena, changes->new.analysis->device);
    if (equal(old, new)) {
        PUSH(arena, lines, format(arena, "both sides: %s", new));
    } else {
        PUSH(arena, lines, format(arena, "old: %s", old));
        PUSH(arena, lines, format(arena, "new: %s", new));
    }
    PUSH(arena, lines,
         changes->has_every_class ? "compared: access of every class"
                                  : "compared: access to properties; --all compares every class");
    EACH (notice, changes->notices)
        PUSH(arena, lines, format(arena, "notice: %s", *notice));
    report_add_skips(report, "not compared", &changes->skips, &lines);
    return lines;
}

static const char *access_count(Arena *arena, const AccessChanges *changes, const char *verb) {
    size_t count = 0;
    size_t crossing = 0;
    for (size_t at = 0; at < changes->count; count++)
        crossing += access_next_whole(changes, &at).crosses_boundary;
    return format(arena, "%zu access%s %s%s", count, count == 1 ? "" : "es", verb,
                  count ? format(arena, " (%zu across the boundary)", crossing) : "");
}

static const char *finding_count(const Report *report, const Result *result,
                                 const char *adjective) {
    Strings parts = {0};
    for (int severity = SEVERITY_ERROR; severity >= SEVERITY_NOTE; severity--)
        if (result->counts[severity])
            PUSH(report->arena, parts,
                 format(report->arena, "%zu %s %s%s", result->counts[severity], adjective,
                        SEVERITY_NAMES[severity], plural(result->counts[severity])));
    return parts.count ? join(report->arena, &parts, ", ")
                       : format(report->arena, "no %s findings", adjective);
}

const char *changes_counts(Report *report, const Differences *changes) {
    Arena *arena = report->arena;
    Text line = {.arena = arena};
    text_printf(&line, "%s, %s", access_count(arena, &changes->gained, "gained"),
                access_count(arena, &changes->lost, "lost"));
    if (changes->relabelled.count)
        text_printf(&line, "; %zu name%s relabelled", changes->relabelled.count,
                    plural(changes->relabelled.count));
    if (changes->joined.count || changes->left.count)
        text_printf(&line, "; attributes: %zu joined, %zu left", changes->joined.count,
                    changes->left.count);
    if (!changes->has_findings)
        return line.data;
    text_printf(&line, "; %s", finding_count(report, &changes->new_findings, "new"));
    if (changes->mended_findings.findings.count)
        text_printf(&line, "; %s", finding_count(report, &changes->mended_findings, "fixed"));
    if (!report->is_verbose && (changes->new_findings.counts[SEVERITY_NOTE] ||
                                changes->mended_findings.counts[SEVERITY_NOTE]))
        text_add(&line, " (--verbose lists notes)");
    return line.data;
}
