#include "checks/contexts_types.h"

#include "checks/entry_finding.h"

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
    const Bitset *property_types = resolver_named(checker->analysis->resolver, "property_type");
    Strings known = {0};
    size_t suggestions = 0;
    EACH (slot, checker->device->property_contexts->entries) {
        const ContextEntry *entry = *slot;
        TypeId type = policy_find_type(checker->analysis->policy, entry->type);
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
                known = policy_sorted_names(arena, checker->analysis->policy, property_types);
            fault = "which the policy does not declare as a type";
            draft.finding.fix = format(arena, "declare the type, or correct the label%s",
                                       suggestions++ < MOST_SUGGESTIONS
                                           ? did_you_mean_if_close(arena, entry->type, &known)
                                           : "");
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
