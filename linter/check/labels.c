/* Rules about property_contexts itself. */
#include "base/android.h"
#include "base/encoding.h"
#include "check/checker.h"
#include "properties/values.h"

static Draft draft_entry(Checker *checker, const Rule *rule, const ContextEntry *entry) {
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

static const char *no_contexts_reason(Checker *checker, unsigned partitions) {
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
    return has_any ? format(checker->arena, "no property_contexts of %s",
                            join(checker->arena, &wanted, " or "))
                   : "no property_contexts given";
}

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

const char *check_contexts_syntax(Checker *checker, const Rule *rule) {
    const Device *device = checker->device;
    EACH (fault, device->property_contexts->faults) {
        const char *headline =
            fault->name ? format(checker->arena, "init skips the entry for %s: %s",
                                 excerpt(checker->arena, span_of(fault->name)), fault->cause)
                        : fault->cause;
        Draft draft = {.finding = {.rule = rule,
                                   .headline = headline,
                                   .fix = fault->fix,
                                   .property = fault->name,
                                   .where = fault->where}};
        if (!fault->name)
            draft.finding.gate =
                "the build refuses what it cannot parse, and a spoilt name labels nothing";
        checker_report(checker, &draft);
    }
    if (device->facts.vendor_api < ANDROID_12 || device->facts.launch_api < ANDROID_10)
        return no_contexts_reason(checker, ~0U);
    EACH (entry, device->property_contexts->entries) {
        if (!(*entry)->is_indented || !is_vendor_side((*entry)->where.file->partition))
            continue;
        Draft draft = draft_entry(checker, rule, *entry);
        draft.finding.headline =
            format(checker->arena, "the entry for %s is indented", (*entry)->name);
        draft.finding.gate =
            "the build's namespace check aborts on that, though init and VTS accept it";
        draft.finding.fix = "remove the space before the name";
        checker_report(checker, &draft);
    }
    return no_contexts_reason(checker, ~0U);
}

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

static bool is_object_context(const ContextEntry *entry) {
    const char *head = "u:object_r:";
    if (!starts_with(entry->context, head) ||
        !starts_with(entry->context + strlen(head), entry->type))
        return false;
    const char *level = entry->context + strlen(head) + strlen(entry->type);
    return equal(level, ":s0") || starts_with(level, ":s0:c") || starts_with(level, ":s0-s0");
}

static bool is_declared_type(const Statements *statements, const char *name) {
    const Symbol *symbol = statements_find(statements, name);
    return symbol && symbol->kind != SYMBOL_ATTRIBUTE;
}

const char *check_contexts_types(Checker *checker, const Rule *rule) {
    enum { MOST_SUGGESTIONS = 100 }; /* each one compares the name with every type */
    Arena *arena = checker->arena;
    const Bitset *property_types = resolver_named(checker->resolver, "property_type");
    Strings known = {0};
    size_t suggestions = 0;
    EACH (slot, checker->device->property_contexts->entries) {
        const ContextEntry *entry = *slot;
        TypeId type = policy_find_type(checker->policy, entry->type);
        Draft draft = draft_entry(checker, rule, entry);
        const char *fault = NULL;
        /* Only a type that the system side no longer has, or has changed, is a matter of versions.
         */
        draft.crosses_versions &=
            is_object_context(entry) &&
            !is_vendor_declared(checker->device->policy.statements, entry->type);
        /* A precompiled policy that was not built from this CIL says nothing of these labels. */
        if (type == NO_ID && is_declared_type(checker->device->policy.statements, entry->type))
            continue;
        if (!is_object_context(entry)) {
            fault = "which is not a valid context";
            draft.finding.fix = "write the context as u:object_r:TYPE:s0";
        } else if (type == NO_ID) {
            if (!known.count)
                known = policy_sorted_names(arena, checker->policy, property_types);
            fault = "which is no type of the policy";
            draft.finding.fix = format(
                arena, "declare the type, or correct the label%s",
                suggestions++ < MOST_SUGGESTIONS ? did_you_mean(arena, entry->type, &known) : "");
        } else if (!bitset_has(property_types, type)) {
            fault = "which lacks property_type";
            draft.finding.fix = "label it with a property type, or declare this one as such";
        } else {
            continue;
        }
        draft.finding.headline =
            format(arena, "%s is labelled %s, %s", entry->name,
                   is_object_context(entry) ? entry->type : entry->context, fault);
        checker_report(checker, &draft);
    }
    return no_contexts_reason(checker, ~0U);
}
