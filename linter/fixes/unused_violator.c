#include "fixes/unused_violator.h"

#include "fixes/te_text.h"

const Bitset *exempted_writes(Analysis *analysis, const Finding *finding) {
    const Rule *lifted = rules_find(analysis->rules, or_empty(finding->rule->exempts_from));
    const RuleVariant *variant = lifted ? rule_variant(lifted, analysis->device->facts.sdk) : NULL;
    const PropertyAccess *access = &analysis->device->property_access;
    TypeId domain = policy_find_type(analysis->policy, finding->domain);
    TypePairs pairs =
        variant ? resolver_pairs(analysis->resolver, &variant->statement) : (TypePairs){0};
    if (!variant || !bitset_has(pairs.sources, domain))
        return analysis->resolver->nothing;
    Bitset *writes = policy_targets(analysis->arena, analysis->policy, domain, access->set_class,
                                    access->set_permission);
    bitset_and(writes, pairs.targets);
    return writes;
}

bool drop_membership(Planner *planner, Edits *edits, const char *member, const char *attribute) {
    Locations places = grants_of_membership(planner->analysis->grants, attribute,
                                            policy_find_type(planner->analysis->policy, member));
    EACH (place, places) {
        const TeStatement *statement = te_statement_with(planner->arena, *place, member, attribute);
        bool is_own_line = te_is_plain(statement, "typeattribute");
        if (!is_own_line && !te_is_plain(statement, "type"))
            return false;
        const Span *word = te_find_word(statement, attribute);
        bool is_first = is_own_line && word == statement->words.items + 2;
        if (is_first && statement->words.count == 3) {
            edit_remove(planner->arena, edits, place->file, statement->text);
            continue;
        }
        const char *start = is_first ? word->start : word[-1].start + word[-1].length;
        const char *end = is_first ? word[1].start : word->start + word->length;
        edit_replace(planner->arena, edits, place->file, (Span){start, (size_t)(end - start)}, "");
    }
    return places.count > 0;
}

void plan_unused_violator(Planner *planner, Fix *fix) {
    const Finding *finding = fix->cures.items[0];
    const char *attribute = finding->attribute ? finding->attribute : finding->rule->attribute;
    /* Those writes are reported with the attribute or without it, so a trial could not tell. */
    if (!finding->domain || !attribute ||
        !bitset_is_empty(exempted_writes(planner->analysis, finding)))
        return;
    fix->summary = format(planner->arena, "take %s out of %s", finding->domain, attribute);
    fix->must_keep_access = true;
    PUSH(planner->arena, fix->types, finding->domain);
    if (!drop_membership(planner, &fix->edits, finding->domain, attribute))
        fix->refusal = "a macro adds the attribute";
}
