#include "checks/label_patterns.h"

#include "checks/entry_finding.h"

static bool breaks_labels(Checker *checker, const LabelRule *labels, Finding *finding) {
    const struct {
        const Pattern *pattern;
        const char *subject, *part;
        bool must_match;
    } tests[] = {
        {labels->require_name, finding->property, "name", true},
        {labels->forbid_name, finding->property, "name", false},
        {labels->require_type, finding->type, "type", true},
        {labels->forbid_type, finding->type, "type", false},
    };
    for (size_t i = 0; i < COUNT_OF(tests); i++) {
        if (!tests[i].pattern || pattern_matches(checker->run, tests[i].pattern,
                                                 tests[i].subject) == tests[i].must_match)
            continue;
        if (finding->rule->is_built_in)
            return true;
        const char *demand =
            format(checker->arena, "must %smatch %s", tests[i].must_match ? "" : "not ",
                   pattern_source(tests[i].pattern));
        finding->headline = format(checker->arena, "%s is labelled %s, but its %s %s",
                                   finding->property, finding->type, tests[i].part, demand);
        finding->fix =
            format(checker->arena, "change the entry's %s: it %s", tests[i].part, demand);
        return true;
    }
    return false;
}

const char *check_labels(Checker *checker, const Rule *rule) {
    const LabelRule *labels = &rule->labels;
    EACH (slot, checker->device->property_contexts->entries) {
        const ContextEntry *entry = *slot;
        if (!(labels->partitions >> entry->where.file->partition & 1) ||
            (labels->only_typed_exact && !(entry->is_exact && entry->value_type)) ||
            (labels->name && !pattern_matches(checker->run, labels->name, entry->name)))
            continue;
        Draft draft = draft_entry(checker, rule, entry);
        if (breaks_labels(checker, labels, &draft.finding))
            checker_report(checker, &draft);
    }
    return no_contexts_reason(checker, labels->partitions);
}
