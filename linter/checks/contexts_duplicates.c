#include "checks/contexts_duplicates.h"

#include "checks/entry_finding.h"
#include "properties/values.h"

/* The platform's entry always stays; after it comes that of the side that owns the name. */
static int claim_to_name(const ContextEntry *entry, bool is_vendors) {
    Partition partition = entry->where.file->partition;
    return partition == PARTITION_SYSTEM ? 2 : is_vendor_side(partition) == is_vendors;
}

static void report_duplicate(Checker *checker, const Rule *rule,
                             const ContextDuplicate *duplicate) {
    const ContextEntry *kept = duplicate->first;
    const ContextEntry *extra = duplicate->second;
    bool is_vendors = property_name_is_vendors(kept->name);
    bool spans_sides =
        is_vendor_side(kept->where.file->partition) != is_vendor_side(extra->where.file->partition);
    if (claim_to_name(extra, is_vendors) > claim_to_name(kept, is_vendors)) {
        kept = duplicate->second;
        extra = duplicate->first;
    }
    Partition keeper = kept->where.file->partition;
    Draft draft = draft_entry(checker, rule, extra);
    Finding *finding = &draft.finding;
    finding->headline = format(checker->arena, "%s is labelled twice: here, and at %s", extra->name,
                               location_string(checker->arena, kept->where));
    if (keeper == PARTITION_SYSTEM && extra->where.file->partition != keeper)
        finding->fix = format(
            checker->arena, "the platform labels this name, with %s; delete your line", kept->type);
    else if (spans_sides)
        finding->fix =
            format(checker->arena, "the %s side owns this name; delete this line and keep %s's",
                   is_vendors ? "vendor" : "system", PARTITION_NAMES[keeper]);
    else
        finding->fix = "delete one of the two lines";
    finding_relate(
        checker->arena, finding,
        format(checker->arena, "%s labels it %s here", PARTITION_NAMES[keeper], kept->type),
        kept->where, !kept->where.origin_path);
    checker_report(checker, &draft);
}

const char *check_contexts_duplicates(Checker *checker, const Rule *rule) {
    EACH (duplicate, checker->device->property_contexts->duplicates)
        report_duplicate(checker, rule, duplicate);
    return no_contexts_reason(checker, ~0U);
}
