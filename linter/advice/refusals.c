#include "advice/refusals.h"

#include "advice/assertion_advice.h"
#include "advice/rule_advice.h"
#include "analysis/ioctl_filter.h"
#include "statements/resolved_access.h"

static bool is_planned(const Proposal *proposal, const Violation *grant) {
    return proposal->planned && grant->target == proposal->planned->stand_in;
}

/* A planned type is slow to ask about, so that waits until the source is known to fit. */
static bool may_have_target(Analysis *analysis, const AccessStatement *assertion,
                            const Proposal *proposal, const Violation *grant) {
    return is_planned(proposal, grant) || expr_has_self(assertion->target) ||
           resolver_has(analysis->resolver, assertion->target, grant->target);
}

static bool has_pair(Analysis *analysis, const AccessStatement *assertion, const Proposal *proposal,
                     const Violation *grant) {
    if (is_planned(proposal, grant))
        return resolver_has(analysis->resolver, assertion->source, grant->source) &&
               assertion_covers_planned(analysis, assertion, &proposal->planned->attributes);
    return resolver_covers(analysis->resolver, assertion, grant->source, grant->target);
}

static bool forbids(Analysis *analysis, const AccessStatement *assertion, const Proposal *proposal,
                    const Violation *grant) {
    Resolver *resolver = analysis->resolver;
    if (!(resolver_permissions(resolver, assertion->access, grant->class_id) &
          grant->permissions) ||
        !has_pair(analysis, assertion, proposal, grant))
        return false;
    if (assertion->access->extended != EXTENDED_IOCTL)
        return true;
    const Bitset *numbers = resolver_values(resolver, assertion->access);
    FilterVerdict verdict = filter_verdict(analysis, grant, numbers);
    if (proposal->ioctl_number < 0)
        return verdict != FILTER_BLOCKS;
    return verdict == FILTER_PASSES || bitset_has(numbers, (uint32_t)proposal->ioctl_number);
}

static void try_rule(Analysis *analysis, const Rule *rule, const Proposal *proposal,
                     Refusals *refusals) {
    const RuleVariant *variant = rule_variant(rule, analysis->device->facts.sdk);
    bool is_refusing = rule_top_severity(rule) >= SEVERITY_WARNING || analysis->fails_on_notes;
    if (!variant || !is_refusing || rule_is_turned_off(rule) ||
        analysis->device->facts.sdk < rule->min_sdk ||
        analysis->device->facts.launch_api < rule->min_launch_api)
        return;
    EACH (grant, proposal->grants) {
        if (!forbids(analysis, &variant->statement, proposal, grant))
            continue;
        const Bitset *only = rule_target_filter(analysis, rule);
        if (only && !bitset_has(only, grant->target))
            continue;
        Draft draft = {.finding = {.rule = rule,
                                   .domain = policy_name(analysis->policy, grant->source),
                                   .type = policy_name(analysis->policy, grant->target)}};
        draft_advise(analysis, &draft);
        PUSH(analysis->arena, *refusals,
             {rule, draft.finding.headline ? draft.finding.headline : rule->summary,
              draft.finding.fix, rule->is_built_in ? (Location){0} : rule->where, NULL});
        return;
    }
}

/* One policy file must be able to name both: the vendor's sees only public system-side types. */
static void try_visibility(Analysis *analysis, const Violation *grant, Refusals *refusals) {
    const Statements *statements = analysis->device->policy.statements;
    const Symbol *a = statements_find(statements, policy_name(analysis->policy, grant->source));
    const Symbol *b = statements_find(statements, policy_name(analysis->policy, grant->target));
    if (!a || !b || !statements->has_public_files ||
        is_vendor_side(a->declared.file->partition) == is_vendor_side(b->declared.file->partition))
        return;
    const Symbol *system = is_vendor_side(a->declared.file->partition) ? b : a;
    if (!system->is_public)
        PUSH(analysis->arena, *refusals,
             {NULL,
              format(analysis->arena,
                     "%s is private to the system side, so vendor policy cannot name it",
                     system->name->name),
              "go through a HAL; or, if the type is your own, declare it in a public folder",
              system->declared, NULL});
}

/* The positions of the device's assertions that name any of these permissions. Few kinds of access
 * are asked about, and each many times. */
static const Bitset *assertions_on(Analysis *analysis, const Violation *grant) {
    const Statements *statements = analysis->device->policy.statements;
    const char *key =
        format(analysis->arena, "assertions %u %u", grant->class_id, grant->permissions);
    Bitset *found = map_get(&analysis->cached_advice, key);
    if (found)
        return found;
    found = bitset_new(analysis->arena, (uint32_t)statements->assertions.count);
    for (uint32_t i = 0; i < found->size; i++)
        if (resolver_permissions(analysis->resolver, statements->assertions.items[i].access,
                                 grant->class_id) &
            grant->permissions)
            bitset_add(found, i);
    map_put(analysis->arena, &analysis->cached_advice, key, found);
    return found;
}

/* The device's assertions that may concern any of the proposal's targets, whoever the source is. */
static GrantList relevant_assertions(Analysis *analysis, const Proposal *proposal) {
    const Statements *statements = analysis->device->policy.statements;
    GrantList relevant = {0};
    if (!statements)
        return relevant;
    Bitset *positions = bitset_new(analysis->arena, (uint32_t)statements->assertions.count);
    EACH (grant, proposal->grants) {
        const Bitset *candidates = assertions_on(analysis, grant);
        EACH_BIT (i, candidates)
            if (may_have_target(analysis, &statements->assertions.items[i], proposal, grant))
                bitset_add(positions, i);
    }
    EACH_BIT (i, positions)
        PUSH(analysis->arena, relevant, &statements->assertions.items[i]);
    return relevant;
}

static Refusals refusals_among(Analysis *analysis, const Proposal *proposal,
                               const GrantList *assertions) {
    Refusals refusals = {0};
    if (!proposal->grants.count)
        return refusals;
    EACH (rule, *analysis->rules)
        try_rule(analysis, *rule, proposal, &refusals);
    EACH (assertion, *assertions) {
        EACH (grant, proposal->grants) {
            if (!forbids(analysis, *assertion, proposal, grant))
                continue;
            PUSH(analysis->arena, refusals,
                 {NULL, "a neverallow", advice_for_assertion(analysis, *assertion, grant).text,
                  (*assertion)->where, *assertion});
            break;
        }
    }
    if (!proposal->planned)
        try_visibility(analysis, &proposal->grants.items[0], &refusals);
    return refusals;
}

Refusals proposal_refusals(Analysis *analysis, const Proposal *proposal) {
    GrantList assertions = relevant_assertions(analysis, proposal);
    return refusals_among(analysis, proposal, &assertions);
}

Bitset *domains_that_may_be_given(Analysis *analysis, TypeId type, PropertyUse use) {
    Bitset *domains = bitset_copy(analysis->arena, resolver_named(analysis->resolver, "domain"));
    bitset_subtract(domains, property_users(analysis, type, use));
    if (bitset_is_empty(domains))
        return domains;
    Proposal proposal = proposal_for_property(analysis, bitset_next(domains, 0), type, use);
    GrantList assertions = relevant_assertions(analysis, &proposal);
    EACH_BIT (domain, domains) {
        proposal = proposal_for_property(analysis, domain, type, use);
        if (refusals_among(analysis, &proposal, &assertions).count)
            bitset_remove(domains, domain);
    }
    return domains;
}
