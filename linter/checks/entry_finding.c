#include "checks/entry_finding.h"

Draft draft_entry(Checker *checker, const Rule *rule, const ContextEntry *entry) {
    Partition partition = entry->where.file->partition;
    return (Draft){
        .finding = {.rule = rule,
                    .type = entry->type,
                    .property = entry->name,
                    .where = entry->where},
        .partition = partition,
        .crosses_versions = checker->device->facts.has_older_vendor && is_vendor_side(partition),
    };
}

void label_finding(Checker *checker, Finding *finding, ContextMatch match) {
    finding->domain = "vendor_init";
    finding->type = match.type;
    if (match.entry)
        PUSH(checker->arena, finding->labels, match.entry);
}

const char *no_contexts_reason(Checker *checker, unsigned partitions) {
    Strings wanted = {0};
    bool has_any = false;
    for (unsigned partition = 0; partition < PARTITION_COUNT; partition++) {
        bool is_given = checker->device->property_contexts->has_partition[partition];
        has_any |= is_given;
        if (partitions >> partition & 1 && is_given)
            return NULL;
        if (partitions >> partition & 1)
            PUSH(checker->arena, wanted, PARTITION_NAMES[partition]);
    }
    if (!has_any)
        return "no property_contexts given";
    const char *reason =
        format(checker->arena, "no property_contexts of %s", join(checker->arena, &wanted, " or "));
    return checker_nothing_to_check(checker, reason, reason);
}
