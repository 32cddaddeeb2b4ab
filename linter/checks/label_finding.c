#include "checks/label_finding.h"

#include "analysis/builds.h"

Draft draft_label(const Rule *rule, const Label *label) {
    return (Draft){
        .finding = {.rule = rule, .type = label->type, .entry = label->name, .where = label->where},
        .partition = label->partition};
}

void draft_set_fault(Draft *draft, LineFault fault) {
    draft->finding.cause = fault.cause;
    draft->finding.headline = fault.problem;
    draft->finding.fix = fault.fix;
}

Location declaration_of(const Checker *checker, const char *type) {
    const Symbol *symbol = statements_find(checker->device->policy.statements, type);
    return symbol ? symbol->declared : (Location){0};
}

void relate_declaration(Checker *checker, Finding *finding, const char *type) {
    finding_relate(checker->arena, finding, format(checker->arena, "%s is declared here", type),
                   declaration_of(checker, type), false);
}

static const char *nearest_type(Checker *checker, const char *type, const char *const *attributes) {
    enum { MOST_SUGGESTIONS = 100 }; /* each one compares the name with every type */
    if (checker->suggestions++ >= MOST_SUGGESTIONS)
        return "";
    Bitset *types = bitset_new(checker->arena, checker->analysis->policy->type_count);
    for (; *attributes; attributes++)
        bitset_or(types, resolver_named(checker->analysis->resolver, *attributes));
    Strings names = policy_sorted_names(checker->arena, checker->analysis->policy, types);
    return did_you_mean_if_close(checker->arena, type, &names);
}

LineFault type_fault(Checker *checker, const char *type, const char *const *attributes) {
    Arena *arena = checker->arena;
    Analysis *analysis = checker->analysis;
    TypeId id = policy_find_type(analysis->policy, type);
    const Symbol *symbol = statements_find(checker->device->policy.statements, type);
    /* A precompiled policy that was not built from this CIL says nothing of the label. */
    if (id == NO_ID && symbol && symbol->kind != SYMBOL_ATTRIBUTE)
        return (LineFault){0};
    if (id == NO_ID && resolver_knows(analysis->resolver, type))
        return (LineFault){"attribute", format(arena, "%s is an attribute, and not a type", type),
                           "use a type that has this attribute"};
    if (id == NO_ID)
        return (LineFault){"undeclared", format(arena, "the policy has no type %s", type),
                           format(arena, "declare the type, or correct the name%s",
                                  nearest_type(checker, type, attributes))};
    Strings wanted = {0};
    for (const char *const *attribute = attributes; *attribute; attribute++) {
        if (bitset_has(resolver_named(analysis->resolver, *attribute), id))
            return (LineFault){0};
        if (resolver_knows(analysis->resolver, *attribute))
            PUSH(arena, wanted, *attribute);
    }
    if (!wanted.count)
        return (LineFault){0};
    const char *names = join(arena, &wanted, " or ");
    bool is_platforms = symbol && symbol->declared.file->partition == PARTITION_SYSTEM;
    return (LineFault){"kind", format(arena, "%s lacks %s", type, names),
                       is_platforms || type_is_in(analysis, type, "domain")
                           ? format(arena, "use a type that has %s", names)
                           : format(arena, "add %s to the declaration of %s", names, type)};
}

Draft draft_repeated_label(Checker *checker, const Rule *rule, const Label *first,
                           const Label *second) {
    Arena *arena = checker->arena;
    Draft draft = draft_label(rule, second);
    Finding *finding = &draft.finding;
    bool is_same = equal(first->context, second->context);
    finding->cause = is_same ? "repeat" : "conflict";
    finding->headline =
        is_same ? format(arena, "%s is labelled %s twice", second->name, second->type)
                : format(arena, "%s is labelled both %s and %s", second->name,
                         equal(first->type, second->type) ? first->context : first->type,
                         equal(first->type, second->type) ? second->context : second->type);
    if (is_same)
        finding->fix = "delete this line";
    else if (first->partition == PARTITION_SYSTEM && second->partition != PARTITION_SYSTEM)
        finding->fix =
            format(arena, "the platform's label stays: delete this line, and use %s", first->type);
    else
        finding->fix = "delete one of the two lines";
    finding_relate(arena, finding, format(arena, "it is labelled %s here", first->type),
                   first->where, false);
    return draft;
}

void refuse_by_build_tests(const Checker *checker, Draft *draft) {
    const char *excuse = build_skips_tests(checker->device);
    if (!excuse)
        draft->refusers |= REFUSED_BY_BUILD;
    else if (!draft->refusers)
        draft->finding.gate = excuse;
}

void checker_skip_part(Checker *checker, const Rule *rule, const char *reason) {
    const char *part = format(checker->arena, "part of %s", rule->id);
    EACH (skip, checker->result->skips)
        if (equal(skip->what, part) && equal(skip->reason, reason))
            return;
    PUSH(checker->arena, checker->result->skips, {part, reason});
}

bool checker_has_attribute(Checker *checker, const Rule *rule, const char *attribute) {
    if (resolver_knows(checker->analysis->resolver, attribute))
        return true;
    checker_skip_part(
        checker, rule,
        format(checker->arena, "the test for %s, as the policy lacks that attribute", attribute));
    return false;
}
