/* A failure gives names, and at best a line of a generated file. It is matched with findings by
 * their fields; or, if our own load fails too, with the faults that stop it. */
#include "denials/failure_answer.h"

#include "denials/absent_failure.h"

static bool has_name(const Finding *finding, const char *name) {
    const char *const names[] = {finding->domain,    finding->type,  finding->property,
                                 finding->attribute, finding->entry, finding->subject};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (names[i] && equal(names[i], name))
            return true;
    EACH (label, finding->labels)
        if (equal((*label)->name, name) || equal((*label)->type, name))
            return true;
    return false;
}

/* secilc quotes a rule as it is written, with attributes and with sets that have no name. */
static bool stands_for(Analysis *analysis, const char *logged, const char *type) {
    return equal(logged, type) || starts_with(logged, "base_typeattr_") ||
           type_is_in(analysis, type, logged);
}

static bool has_access(Analysis *analysis, const Finding *finding, const Strings *names) {
    if (!finding->domain || !finding->type || !finding->class_name)
        return false;
    return stands_for(analysis, names->items[0], finding->domain) &&
           equal(names->items[2], finding->class_name) &&
           (equal(names->items[1], "self") ? equal(finding->domain, finding->type)
                                           : stands_for(analysis, names->items[1], finding->type));
}

static bool line_has_word(Location where, const char *word) {
    Span line = where.file && where.line ? file_line(where.file, where.line) : span_of("");
    for (size_t at = 0, length = 0; at < line.length; at += length + 1) {
        for (length = 0;
             at + length < line.length && !strchr(" \t(){},;:~", line.start[at + length]);)
            length++;
        if (span_is((Span){line.start + at, length}, word))
            return true;
    }
    return false;
}

/* After a declaration checkpolicy reads ahead, and may then name and quote the next line. */
static bool is_logged_place(Arena *arena, const Failure *failure, Location where) {
    return is_logged_file(arena, failure->file, where.file) &&
           (!failure->names.count || failure->line - where.line <= 1);
}

static bool is_logged_fault(Arena *arena, const Failure *failure, const Fault *fault) {
    if (failure->names.count && line_has_word(fault->where, failure->names.items[0]))
        return true;
    if (!failure->file)
        return !failure->names.count;
    return is_logged_place(arena, failure, fault->where) ||
           is_logged_place(arena, failure, fault->other);
}

static bool is_behind(const Checked *checked, const Failure *failure, const Finding *finding) {
    if (failure->words->kind == FAILURE_OF_ACCESS)
        return has_access(checked->analysis, finding, &failure->names);
    /* A fault that stops one of the build's policies need not stop ours. */
    if (failure->words->kind == FAILURE_TO_COMPILE)
        return finding->severity >= SEVERITY_WARNING &&
               is_logged_fault(checked->arena, failure, &(Fault){.where = finding->where});
    if (failure->file && !is_logged_file(checked->arena, failure->file, finding->where.file) &&
        !has_name(finding, failure->file))
        return false;
    EACH (name, failure->names)
        if (!has_name(finding, *name))
            return false;
    /* With nothing to go by, only what a gate could refuse is a likely cause. */
    return failure->names.count || failure->file || finding->severity >= SEVERITY_WARNING;
}

static Findings findings_of_rule(const Checked *checked, const Failure *failure, const char *id,
                                 bool are_repeats) {
    Findings found = {0};
    EACH (finding, checked->result->findings)
        if ((!*id || equal(id, (*finding)->rule->id)) && (*finding)->is_repeat == are_repeats &&
            is_behind(checked, failure, *finding))
            PUSH(checked->arena, found, *finding);
    return found;
}

static Findings findings_behind(const Checked *checked, const Failure *failure) {
    Findings all = {0};
    if (failure->words->advice)
        return all;
    Strings ids = split(checked->arena, failure->words->rule_ids, ' ');
    if (!ids.count)
        PUSH(checked->arena, ids, "");
    for (int are_repeats = 0; are_repeats < 2 && !all.count; are_repeats++) {
        EACH (id, ids) {
            Findings found = findings_of_rule(checked, failure, *id, are_repeats);
            EACH (finding, found)
                PUSH(checked->arena, all, *finding);
        }
    }
    return all;
}

static bool answer_by_faults(const Checked *checked, const Failure *failure, Record *answer) {
    Arena *arena = checked->arena;
    bool is_of_compiling = failure->words->kind == FAILURE_TO_COMPILE;
    Records logged = {0};
    Records others = {0};
    EACH (fault, checked->faults) {
        Record *quote = record_of_line(arena, fault->message, fault->where);
        if (is_of_compiling && is_logged_fault(arena, failure, fault))
            PUSH(arena, logged, quote);
        else
            PUSH(arena, others, quote);
    }
    record_text(answer, "verdict", NULL, "finding");
    if (!logged.count) {
        record_text(answer, "advice", "not judged",
                    "this input does not compile, for a reason that is not this one; correct that "
                    "first, and ask again");
        return false;
    }
    record_text(answer, "rule", NULL, "policy-does-not-compile");
    record_quotes(answer, logged);
    const File *file = logged.items[0]->where.file;
    record_text(answer, "advice", "fix",
                file && strstr(file->path, "etc/selinux/")
                    ? "use partitions that were built together, or correct their sources"
                    : "correct the sources there");
    if (others.count)
        record_text(answer, "note", "note",
                    format(arena, "check lists %zu more fault%s, at which the build will stop next",
                           others.count, plural(others.count)));
    return true;
}

static const char *headline_of(Arena *arena, const Failure *failure) {
    const Strings *names = &failure->names;
    Text text = {.arena = arena};
    text_add(&text, failure->words->title);
    if (failure->words->kind == FAILURE_OF_ACCESS)
        text_printf(&text, ": allow %s %s:%s", names->items[0], names->items[1], names->items[2]);
    else if (names->count)
        text_printf(&text, ": %s", join(arena, names, ", "));
    if (failure->file)
        text_printf(&text, ", in %s", failure->file);
    if (failure->line)
        text_printf(&text, ":%u", failure->line);
    return text.data;
}

Record *answer_failure(Checked *checked, const Failure *failure, bool *is_judged) {
    Record *answer =
        record_new(checked->arena, headline_of(checked->arena, failure), (Location){0});
    record_text(answer, "message", NULL, answer->headline);
    record_names(answer, "names", NULL, failure->names);
    record_number(answer, "count", failure->count);
    if (!checked->result) {
        *is_judged &= answer_by_faults(checked, failure, answer);
        return answer;
    }
    Findings findings = findings_behind(checked, failure);
    record_text(answer, "verdict", NULL, "finding");
    if (!findings.count) {
        answer_absent_failure(checked, failure, answer);
        return answer;
    }
    const Finding *first = findings.items[0];
    record_text(answer, "rule", NULL, first->rule->id);
    cite_findings(checked, answer, &findings);
    record_text(answer, "advice", "fix", first->fix ? first->fix : first->rule->help);
    return answer;
}
