#include "fixes/unused_violator.h"

#include "fixes/te_text.h"
#include "fixes/written_rules.h"

/* The types that the domain may set only as a member. */
static const Bitset *exempted_types(Analysis *analysis, const Finding *finding) {
    const Rule *lifted = rules_find(analysis->rules, or_empty(finding->rule->exempts_from));
    const RuleVariant *variant = lifted ? rule_variant(lifted, analysis->device->facts.sdk) : NULL;
    TypeId domain = policy_find_type(analysis->policy, finding->domain);
    TypePairs pairs =
        variant ? resolver_pairs(analysis->resolver, &variant->statement) : (TypePairs){0};
    return variant && bitset_has(pairs.sources, domain) ? pairs.targets
                                                        : analysis->resolver->nothing;
}

const Bitset *exempted_writes(Analysis *analysis, const Finding *finding) {
    const Bitset *types = exempted_types(analysis, finding);
    if (bitset_is_empty(types))
        return types;
    const PropertyAccess *access = &analysis->device->property_access;
    TypeId domain = policy_find_type(analysis->policy, finding->domain);
    Bitset *writes = policy_targets(analysis->arena, analysis->policy, domain, access->set_class,
                                    access->set_permission);
    bitset_and(writes, types);
    return writes;
}

Location written_exempted_write(Planner *planner, Fix *fix, const Finding *finding, TypeId but) {
    Analysis *analysis = planner->analysis;
    Bitset *types = bitset_copy(planner->arena, exempted_types(analysis, finding));
    if (bitset_is_empty(types))
        return (Location){0};
    if (but != NO_ID)
        bitset_subtract(types,
                        resolver_named(analysis->resolver, policy_name(analysis->policy, but)));
    WrittenRules rules = written_rules(planner, fix, finding->domain);
    EACH (rule, rules)
        if (rule->use == WANTS_TO_SET &&
            bitset_has(rule->domains.known, policy_find_type(analysis->policy, finding->domain)) &&
            (rule->types.unknown.count || bitset_intersects(rule->types.known, types)))
            return rule->where;
    return (Location){0};
}

const char *membership_still_needed(const Fix *fix, Analysis *after) {
    EACH (finding, fix->cures)
        if ((*finding)->rule->exempts_from && !bitset_is_empty(exempted_writes(after, *finding)))
            return format(after->arena, "%s still needs the attribute", (*finding)->domain);
    return NULL;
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
    fix->harm = membership_still_needed;
    PUSH(planner->arena, fix->types, finding->domain);
    if (!drop_membership(planner, &fix->edits, finding->domain, attribute))
        fix->refusal = "a macro adds the attribute";
    Location write = written_exempted_write(planner, fix, finding, NO_ID);
    if (write.file)
        fix->refusal =
            format(planner->arena, "another product or variant may need the attribute for %s",
                   location_string(planner->arena, write));
}
