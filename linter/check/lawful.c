#include "check/lawful.h"

static void add_grant(Checker *checker, Violations *grants, TypeId domain, TypeId type,
                      const char *class_name, const char *permissions) {
    Violation grant = {.source = domain,
                       .target = type,
                       .class_id = policy_find_class(checker->policy, class_name)};
    Strings names = split(checker->arena, permissions, ' ');
    EACH (name, names)
        grant.permissions |= policy_find_permission(checker->policy, grant.class_id, *name);
    if (grant.permissions && type != NO_ID)
        PUSH(checker->arena, *grants, grant);
}

static void add_socket_grants(Checker *checker, Violations *grants, TypeId domain) {
    add_grant(checker, grants, domain, policy_find_type(checker->policy, "property_socket"),
              "sock_file", "write");
    add_grant(checker, grants, domain, policy_find_type(checker->policy, "init"),
              "unix_stream_socket", "connectto");
}

static bool is_allowed(const Checker *checker, const Violation *access) {
    return !(access->permissions &
             ~policy_allowed(checker->policy, access->source, access->target, access->class_id));
}

bool domain_reaches_property_socket(Checker *checker, TypeId domain) {
    Violations grants = {0};
    add_socket_grants(checker, &grants, domain);
    EACH (grant, grants)
        if (!is_allowed(checker, grant))
            return false;
    return true;
}

Proposal proposal_for_property(Checker *checker, TypeId domain, TypeId type, PropertyUse use) {
    Proposal proposal = {.ioctl_number = -1};
    PUSH(checker->arena, proposal.lines,
         format(checker->arena, "%s(%s, %s)", use == WANTS_TO_SET ? "set_prop" : "get_prop",
                policy_name(checker->policy, domain), policy_name(checker->policy, type)));
    if (use == WANTS_TO_SET)
        add_grant(checker, &proposal.grants, domain, type, "property_service", "set");
    add_grant(checker, &proposal.grants, domain, type, "file", "getattr open read map");
    if (use == WANTS_TO_SET)
        add_socket_grants(checker, &proposal.grants, domain);
    return proposal;
}

Proposal proposal_for_socket(Checker *checker, TypeId domain) {
    Proposal proposal = {.ioctl_number = -1};
    add_socket_grants(checker, &proposal.grants, domain);
    EACH (grant, proposal.grants) {
        Proposal step = proposal_for_access(checker, grant, -1);
        strings_extend(checker->arena, &proposal.lines, &step.lines);
    }
    return proposal;
}

typedef enum { NO_FILTER, FILTER_BLOCKS, FILTER_PASSES } FilterVerdict;

static FilterVerdict filter_verdict(const Checker *checker, const Violation *access,
                                    const Bitset *numbers) {
    FilterVerdict verdict = NO_FILTER;
    EACH (rule, checker->policy->classes[access->class_id].extended) {
        if ((*rule)->kind != EXTENDED_IOCTL ||
            !policy_covers(checker->policy, (*rule)->source, access->source) ||
            !policy_covers(checker->policy, (*rule)->target, access->target))
            continue;
        if (extended_rule_intersects(*rule, numbers))
            return FILTER_PASSES;
        verdict = FILTER_BLOCKS;
    }
    return verdict;
}

static FilterVerdict number_verdict(Checker *checker, const Violation *access, int number) {
    Bitset *numbers = bitset_new(checker->arena, EXTENDED_VALUE_COUNT);
    bitset_add(numbers, (uint32_t)number);
    return filter_verdict(checker, access, numbers);
}

Proposal proposal_for_access(Checker *checker, const Violation *access, int ioctl_number) {
    Arena *arena = checker->arena;
    const Policy *policy = checker->policy;
    Proposal proposal = {.ioctl_number = -1};
    PUSH(arena, proposal.grants, *access);
    const char *pair =
        format(arena, "%s %s:%s", policy_name(policy, access->source),
               access->source == access->target ? "self" : policy_name(policy, access->target),
               policy->classes[access->class_id].name);
    Permissions lacking = access->permissions &
                          ~policy_allowed(policy, access->source, access->target, access->class_id);
    Strings names = policy_permission_names(arena, policy, access->class_id, lacking);
    if (names.count)
        PUSH(arena, proposal.lines,
             format(arena, names.count == 1 ? "allow %s %s;" : "allow %s { %s };", pair,
                    join(arena, &names, " ")));
    if (ioctl_number < 0)
        return proposal;
    /* Unfiltered, the permission may let forbidden numbers through; a filter then mends that too.
     */
    FilterVerdict verdict = number_verdict(checker, access, ioctl_number);
    if (verdict == FILTER_BLOCKS ||
        (verdict == NO_FILTER && proposal_refusals(checker, &proposal).count)) {
        proposal.ioctl_number = ioctl_number;
        PUSH(arena, proposal.lines,
             format(arena, "allowxperm %s ioctl 0x%04x;", pair, (unsigned)ioctl_number));
    }
    return proposal;
}

static bool forbids(Checker *checker, const AccessStatement *assertion, const Proposal *proposal,
                    const Violation *grant) {
    Resolver *resolver = checker->resolver;
    if (!(resolver_permissions(resolver, assertion->access, grant->class_id) &
          grant->permissions) ||
        !resolver_covers(resolver, assertion, grant->source, grant->target))
        return false;
    if (assertion->access->extended != EXTENDED_IOCTL)
        return true;
    const Bitset *numbers = resolver_values(resolver, assertion->access);
    FilterVerdict verdict = filter_verdict(checker, grant, numbers);
    if (proposal->ioctl_number < 0)
        return verdict != FILTER_BLOCKS;
    return verdict == FILTER_PASSES || bitset_has(numbers, (uint32_t)proposal->ioctl_number);
}

static void try_rule(Checker *checker, const Rule *rule, const Proposal *proposal,
                     Refusals *refusals) {
    const RuleVariant *variant = rule_variant(rule, checker->device->facts.sdk);
    bool is_refusing = rule_top_severity(rule) >= SEVERITY_WARNING ||
                       checker->request->config->fail_on == FAIL_ON_NOTE;
    if (!variant || !is_refusing || rule_is_turned_off(rule) ||
        checker->device->facts.sdk < rule->min_sdk ||
        checker->device->facts.launch_api < rule->min_launch_api)
        return;
    EACH (grant, proposal->grants) {
        if (!forbids(checker, &variant->statement, proposal, grant))
            continue;
        const Bitset *only = rule_target_filter(checker, rule);
        if (only && !bitset_has(only, grant->target))
            continue;
        Draft draft = {.finding = {.rule = rule,
                                   .domain = policy_name(checker->policy, grant->source),
                                   .type = policy_name(checker->policy, grant->target)}};
        checker_advise(checker, &draft);
        PUSH(checker->arena, *refusals,
             {rule, draft.finding.headline ? draft.finding.headline : rule->summary,
              draft.finding.fix, rule->is_built_in ? (Location){0} : rule->where});
        return;
    }
}

/* One policy file must be able to name both: the vendor's sees only public system-side types. */
static void try_visibility(Checker *checker, const Violation *grant, Refusals *refusals) {
    const Statements *statements = checker->device->policy.statements;
    const Symbol *a = statements_find(statements, policy_name(checker->policy, grant->source));
    const Symbol *b = statements_find(statements, policy_name(checker->policy, grant->target));
    if (!a || !b || !statements->has_public_files ||
        is_vendor_side(a->declared.file->partition) == is_vendor_side(b->declared.file->partition))
        return;
    const Symbol *system = is_vendor_side(a->declared.file->partition) ? b : a;
    if (!system->is_public)
        PUSH(checker->arena, *refusals,
             {NULL,
              format(checker->arena,
                     "%s is private to the system side, so vendor policy cannot name it",
                     system->name->name),
              "go through a HAL; or, if the type is your own, declare it in a public folder",
              system->declared});
}

/* The device's assertions that concern any of the proposal's targets, whoever the source is. */
static GrantList relevant_assertions(Checker *checker, const Proposal *proposal) {
    GrantList relevant = {0};
    if (!checker->device->policy.statements)
        return relevant;
    EACH (assertion, checker->device->policy.statements->assertions) {
        bool is_relevant = false;
        EACH (grant, proposal->grants)
            is_relevant |=
                resolver_permissions(checker->resolver, assertion->access, grant->class_id) &
                    grant->permissions &&
                (expr_has_self(assertion->target) ||
                 resolver_has(checker->resolver, assertion->target, grant->target));
        if (is_relevant)
            PUSH(checker->arena, relevant, assertion);
    }
    return relevant;
}

static Refusals refusals_among(Checker *checker, const Proposal *proposal,
                               const GrantList *assertions) {
    Refusals refusals = {0};
    if (!proposal->grants.count)
        return refusals;
    EACH (rule, checker->request->config->rules)
        try_rule(checker, *rule, proposal, &refusals);
    EACH (assertion, *assertions) {
        EACH (grant, proposal->grants) {
            if (!forbids(checker, *assertion, proposal, grant))
                continue;
            PUSH(checker->arena, refusals,
                 {NULL, "a neverallow",
                  advice_for_assertion(checker, policy_name(checker->policy, grant->source),
                                       policy_name(checker->policy, grant->target)),
                  (*assertion)->where});
            break;
        }
    }
    try_visibility(checker, &proposal->grants.items[0], &refusals);
    return refusals;
}

Refusals proposal_refusals(Checker *checker, const Proposal *proposal) {
    GrantList assertions = relevant_assertions(checker, proposal);
    return refusals_among(checker, proposal, &assertions);
}

Bitset *lawful_domains(Checker *checker, TypeId type, PropertyUse use) {
    const Device *device = checker->device;
    Bitset *domains = bitset_copy(checker->arena, resolver_named(checker->resolver, "domain"));
    bitset_subtract(domains, use == WANTS_TO_SET
                                 ? policy_sources(checker->arena, checker->policy, type,
                                                  device->property_access.set_class,
                                                  device->property_access.set_permission)
                                 : policy_sources(checker->arena, checker->policy, type,
                                                  device->property_access.read_class,
                                                  device->property_access.read_permissions));
    if (bitset_is_empty(domains))
        return domains;
    Proposal proposal = proposal_for_property(checker, bitset_next(domains, 0), type, use);
    GrantList assertions = relevant_assertions(checker, &proposal);
    EACH_BIT (domain, domains) {
        proposal = proposal_for_property(checker, domain, type, use);
        if (refusals_among(checker, &proposal, &assertions).count)
            bitset_remove(domains, domain);
    }
    return domains;
}
