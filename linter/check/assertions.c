/* The assertions of the device's own policy. */
#include "check/advice.h"

static const char *pair_key(Arena *arena, const Violation *violation) {
    return arena_copy(arena, violation, offsetof(Violation, permissions));
}

static void note_broken(Checker *checker, const AccessStatement *assertion,
                        const Violation *violation) {
    void **slot = map_slot(checker->arena, &checker->broken_by_pair,
                           pair_key(checker->arena, violation), offsetof(Violation, permissions));
    if (!*slot) {
        *slot = arena_copy(checker->arena, &(BrokenAccess){.violation = *violation},
                           sizeof(BrokenAccess));
        PUSH(checker->arena, checker->broken_accesses, *slot);
    }
    BrokenAccess *broken = *slot;
    broken->violation.permissions |= violation->permissions;
    PUSH(checker->arena, broken->assertions, assertion);
}

void checker_find_broken_accesses(Checker *checker) {
    const Device *device = checker->device;
    if (checker->has_broken_accesses ||
        device_policy_no_assertions_reason(checker->arena, &device->policy))
        return;
    checker->has_broken_accesses = true;
    const Bitset *property_types = resolver_named(checker->resolver, "property_type");
    Violations violations = {0};
    EACH (assertion, device->policy.statements->assertions) {
        bool is_about_set = resolver_permissions(checker->resolver, assertion->access,
                                                 device->property_access.set_class);
        if (!is_about_set &&
            (!resolver_permissions(checker->resolver, assertion->access,
                                   device->property_access.read_class) ||
             !resolver_touches(checker->resolver, assertion->target, property_types)))
            continue;
        violations.count = 0;
        if (!resolver_violations(checker->resolver, assertion, is_about_set ? NULL : property_types,
                                 &violations))
            return;
        EACH (violation, violations)
            if (violation->class_id == device->property_access.set_class ||
                (violation->class_id == device->property_access.read_class &&
                 bitset_has(property_types, violation->target)))
                note_broken(checker, assertion, violation);
    }
}

BrokenAccess *checker_broken_access(Checker *checker, const Violation *violation) {
    checker_find_broken_accesses(checker);
    return map_find(&checker->broken_by_pair, (const char *)violation,
                    offsetof(Violation, permissions));
}

/* Those that the statements grant, or with none, all. A long list is cut short, and its length then
 * stands for the rest. */
static Strings forbidden_numbers(Checker *checker, Resolver *resolver,
                                 const AccessStatement *assertion, const GrantList *causes) {
    enum { MOST_LISTED = 64 };
    const Bitset *forbidden = resolver_values(resolver, assertion->access);
    Bitset *numbers = bitset_malloc(EXTENDED_VALUE_COUNT);
    EACH (cause, *causes)
        bitset_or(numbers, resolver_values(resolver, (*cause)->access));
    if (causes->count)
        bitset_and(numbers, forbidden);
    else
        bitset_assign(numbers, forbidden);
    Strings listed = {0};
    uint32_t number = bitset_next(numbers, 0);
    for (; number != NO_BIT && listed.count < (causes->count ? MOST_LISTED : 1);
         number = bitset_next(numbers, number + 1))
        PUSH(checker->arena, listed, format(checker->arena, "0x%04x", number));
    if (number != NO_BIT)
        PUSH(checker->arena, listed, format(checker->arena, "(%u in all)", bitset_count(numbers)));
    free(numbers);
    return listed;
}

static Draft draft_broken(Checker *checker, Grants *grants, const Rule *rule,
                          const AccessStatement *assertion, const Violation *violation) {
    Arena *arena = checker->arena;
    const DevicePolicy *loaded = grants_policy(grants);
    Draft draft = draft_access(checker, grants, rule, assertion, violation);
    /* A rule file is tried on the policy that CTS would use, where versions do not mix. */
    draft.crosses_versions &= grants == checker->grants;
    Finding *finding = &draft.finding;
    const char *access = describe_access(checker, loaded->compiled, violation);
    ExtendedKind extended = assertion->access->extended;
    finding->assertion = assertion->where;
    finding->headline = format(arena, "%s %s, which a %s forbids", finding->domain, access,
                               extended ? "neverallowxperm" : "neverallow");
    finding->is_version_conflict = draft.crosses_versions;
    if (draft.crosses_versions && !is_vendor_side(draft.partition)) {
        finding->fix = "this goes away when the vendor policy is upgraded; until then a baseline "
                       "can accept it";
    } else if (!extended) {
        finding->fix = advice_for_assertion(checker, finding->domain, finding->type);
    } else if (violation->is_unfiltered) {
        Strings numbers = forbidden_numbers(checker, loaded->resolver, assertion, &(GrantList){0});
        finding->detail = format(arena, "no allowxperm narrows it, so it includes %s",
                                 join(arena, &numbers, " "));
        finding->fix =
            "add an allowxperm that lists only the numbers that it needs, or remove the permission";
    } else {
        finding->fix = "take those numbers out of the allowxperm";
    }
    if (extended && !violation->is_unfiltered) {
        GrantList causes = grants_of(grants, assertion, violation);
        finding->numbers = forbidden_numbers(checker, loaded->resolver, assertion, &causes);
        finding->detail =
            format(arena, "%s numbers: %s%s", extended_kind_name(extended),
                   causes.count ? "" : "some of ", join(arena, &finding->numbers, " "));
    }
    return draft;
}

static void report_unclaimed(Checker *checker, const Rule *rule, const BrokenAccess *broken,
                             const AccessStatement *assertion, Permissions *left) {
    Violation violation = broken->violation;
    violation.permissions =
        *left & resolver_permissions(checker->resolver, assertion->access, violation.class_id);
    if (!violation.permissions)
        return;
    Draft trial = draft_access(checker, checker->grants, rule, assertion, &violation);
    checker_judge(checker, &trial);
    /* An assertion that forbids a type even to init is about the type, and not about this domain.
     */
    if (broken->type_reported >= trial.finding.severity &&
        resolver_covers(checker->resolver, assertion, policy_find_type(checker->policy, "init"),
                        violation.target))
        return;
    for (int severity = (int)trial.finding.severity; severity <= SEVERITY_ERROR; severity++)
        violation.permissions &= ~broken->reported[severity];
    if (!violation.permissions)
        return;
    *left &= ~violation.permissions;
    Draft draft = draft_broken(checker, checker->grants, rule, assertion, &violation);
    EACH (other, broken->assertions)
        if (location_compare((*other)->where, assertion->where) != 0 &&
            resolver_permissions(checker->resolver, (*other)->access, violation.class_id) &
                violation.permissions)
            finding_relate(checker->arena, &draft.finding, "also forbidden here", (*other)->where,
                           false);
    checker_report(checker, &draft);
}

static int compare_broken(const void *first, const void *second) {
    return COMPARE((*(BrokenAccess *const *)first)->violation.source,
                   (*(BrokenAccess *const *)second)->violation.source);
}

const char *check_property_assertions(Checker *checker, const Rule *rule) {
    const char *reason =
        device_policy_no_assertions_reason(checker->arena, &checker->device->policy);
    if (reason)
        return reason;
    checker_find_broken_accesses(checker);
    SORT(checker->broken_accesses, compare_broken);
    Violations violations = {0};
    EACH (broken, checker->broken_accesses)
        PUSH(checker->arena, violations, (*broken)->violation);
    grants_focus(checker->grants, violations.items, violations.count);
    EACH (broken, checker->broken_accesses) {
        Permissions left = (*broken)->violation.permissions & ~(*broken)->reported[SEVERITY_ERROR];
        EACH (assertion, (*broken)->assertions)
            report_unclaimed(checker, rule, *broken, *assertion, &left);
    }
    return NULL;
}

bool checker_try_assertion(Checker *checker, Grants *grants, Resolver *resolver, const Rule *rule,
                           const AccessStatement *assertion) {
    if (assertion->access->extended == EXTENDED_NLMSG &&
        device_policy_lacks_nlmsg(&checker->device->policy))
        return false;
    Violations violations = {0};
    if (checker->run->error || !resolver_violations(resolver, assertion, NULL, &violations))
        return false;
    grants_focus(grants, violations.items, violations.count);
    EACH (violation, violations) {
        Draft draft = draft_broken(checker, grants, rule, assertion, violation);
        checker_report(checker, &draft);
    }
    return true;
}

const char *check_own_assertions(Checker *checker, const Rule *rule) {
    const Device *device = checker->device;
    const char *reason = device_policy_no_assertions_reason(checker->arena, &device->policy);
    if (reason && !checker->request->rule_files.count)
        run_set_error(checker->run, (Location){0},
                      "%s%snothing to check: %s; give the CIL files, or assertions with --rules",
                      device->policy.definitions ? "" : device->policy.file->path,
                      device->policy.definitions ? "" : ": ", reason);
    if (reason)
        return reason;
    EACH (assertion, device->policy.statements->assertions)
        checker->result->assertions_checked +=
            checker_try_assertion(checker, checker->grants, checker->resolver, rule, assertion);
    return NULL;
}
