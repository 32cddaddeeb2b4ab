#include "queries/explain_processes.h"

#include "base/line_marks.h"

static Records executables(Analysis *analysis, const Bitset *entrypoints) {
    Arena *arena = analysis->arena;
    Records records = {0};
    EACH (part, analysis->device->contexts_files[FILE_CONTEXTS]) {
        Span line;
        Location where;
        for (MarkedLines lines = marked_lines(arena, part->file, part->marked_files);
             marked_lines_next(&lines, &line, &where);) {
            Span path;
            Span context;
            span_next_word(&line, &path);
            if (span_next_word(&line, &context) &&
                context.start[0] == '-') /* a file kind, such as -- */
                span_next_word(&line, &context);
            const char *type = context_type(arena, context);
            if (!bitset_has(entrypoints, policy_find_type(analysis->policy, type)))
                continue;
            Record *record =
                record_new(arena, format(arena, "%s %s", span_copy(arena, path), type), where);
            record_text(record, "path", NULL, span_copy(arena, path));
            record_text(record, "type", NULL, type);
            PUSH(arena, records, record);
        }
    }
    return records;
}

static Record *app_in_domain(Analysis *analysis, Span line, Location where, TypeId domain) {
    static const char *const outputs[] = {
        "domain=", "type=", "level=", "levelFrom=", "levelFromUid="};
    Arena *arena = analysis->arena;
    Strings selectors = {0};
    bool is_in_domain = false;
    for (Span word; span_next_word(&line, &word) && word.start[0] != '#';) {
        if (span_is(word, "neverallow"))
            return NULL;
        const char *text = span_copy(arena, word);
        bool is_output = false;
        for (size_t i = 0; i < COUNT_OF(outputs); i++)
            is_output |= starts_with(text, outputs[i]);
        if (!is_output)
            PUSH(arena, selectors, text);
        if (starts_with(text, "domain="))
            is_in_domain = policy_find_type(analysis->policy, text + strlen("domain=")) == domain;
    }
    if (!is_in_domain)
        return NULL;
    Record *record = record_new(arena, join(arena, &selectors, " "), where);
    record_names(record, "selectors", NULL, selectors);
    return record;
}

static Records apps(Analysis *analysis, TypeId domain) {
    Records records = {0};
    EACH (part, analysis->device->contexts_files[SEAPP_CONTEXTS]) {
        Span line;
        Location where;
        for (MarkedLines lines = marked_lines(analysis->arena, part->file, part->marked_files);
             marked_lines_next(&lines, &line, &where);) {
            Record *record = app_in_domain(analysis, line, where, domain);
            if (record)
                PUSH(analysis->arena, records, record);
        }
    }
    return records;
}

void explain_processes(Analysis *analysis, Record *record, TypeId domain) {
    const Policy *policy = analysis->policy;
    const Device *device = analysis->device;
    const Bitset *entrypoints = policy_targets(
        analysis->arena, policy, domain, device->property_access.read_class,
        policy_find_permission(policy, device->property_access.read_class, "entrypoint"));
    record_names(record, "entrypoints", "entrypoints",
                 policy_sorted_names(analysis->arena, policy, entrypoints));
    if (!device->contexts_files[FILE_CONTEXTS].count &&
        !device->contexts_files[SEAPP_CONTEXTS].count) {
        record_text(
            record, "note", "note",
            "the input has no file_contexts or seapp_contexts, so what runs in it is not known");
        return;
    }
    record_children(record, "executables", "executables", executables(analysis, entrypoints));
    record_children(record, "apps", "apps", apps(analysis, domain));
}
