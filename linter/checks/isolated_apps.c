#include "checks/isolated_apps.h"

#include "analysis/builds.h"
#include "checks/access_finding.h"
#include "checks/label_finding.h"
#include "statements/resolved_access.h"

static Permissions excused(const Checker *checker, const Rule *rule, const Violation *access) {
    Resolver *resolver = checker->analysis->resolver;
    Permissions permissions = 0;
    EACH (row, rule->excused_access)
        if (checker->device->facts.sdk >= row->min_sdk &&
            resolver_covers(resolver, &row->statement, access->source, access->target))
            permissions |= resolver_permissions(resolver, row->statement.access, access->class_id);
    return permissions;
}

/* Only a rule that names the domain, and leaves isolated_app out, can make a difference. */
static Bitset *targets_of_own_rules(Checker *checker, TypeId domain, TypeId base,
                                    ClassId class_id) {
    const Policy *policy = checker->analysis->policy;
    Bitset *targets = bitset_new(checker->arena, policy->type_count);
    EACH (group, policy->classes[class_id].sources)
        if (policy_covers(policy, group->source, domain) &&
            !policy_covers(policy, group->source, base))
            for (uint32_t i = 0; i < group->rule_count; i++)
                policy_add_members(policy, group->rules[i].target, targets);
    return targets;
}

static void find_extra_access(Checker *checker, const Rule *rule, TypeId domain, TypeId base,
                              Violations *found) {
    const Policy *policy = checker->analysis->policy;
    TypeId own_memory = policy_find_type(
        policy, format(checker->arena, "%s_userfaultfd", policy_name(policy, domain)));
    for (ClassId class_id = 0; class_id < policy->class_count; class_id++) {
        const Bitset *targets = targets_of_own_rules(checker, domain, base, class_id);
        EACH_BIT (target, targets) {
            if (target == domain || target == own_memory)
                continue;
            Violation access = {.source = domain, .target = target, .class_id = class_id};
            access.permissions = policy_allowed(policy, domain, target, class_id) &
                                 ~policy_allowed(policy, base, target, class_id) &
                                 ~excused(checker, rule, &access);
            if (access.permissions)
                PUSH(checker->arena, *found, access);
        }
    }
}

/* The platform passes its own test, so this is an exception of a release that we do not know. */
static bool is_platforms_own(Checker *checker, const AccessStatement *kind,
                             const Violation *access) {
    Location declared =
        declaration_of(checker, policy_name(checker->analysis->policy, access->target));
    if (!declared.file || declared.file->partition != PARTITION_SYSTEM)
        return false;
    GrantList causes = grants_of(checker->analysis->grants, kind, access);
    EACH (cause, causes)
        if ((*cause)->where.file->partition == PARTITION_SYSTEM)
            return true;
    return false;
}

static void report_access(Checker *checker, const Rule *rule, const Violation *access) {
    Analysis *analysis = checker->analysis;
    /* The search for grants asks a statement only whether it is about ioctl numbers. */
    const AccessStatement *kind = &rule->excused_access.items[0].statement;
    if (is_platforms_own(checker, kind, access))
        return;
    Draft draft = draft_access(checker, analysis->grants, rule, kind, access);
    Finding *finding = &draft.finding;
    /* An older vendor policy cannot name the new domains, and no build joins it to them. */
    Location declared = declaration_of(checker, finding->type);
    if (!build_knew_type(checker->device, draft.partition, finding->domain) ||
        (checker->device->facts.has_older_vendor && declared.file &&
         is_vendor_side(declared.file->partition)))
        return;
    finding->headline = format(checker->arena, "%s %s, which isolated_app has not", finding->domain,
                               describe_access(checker, analysis->policy, access));
    draft.refusers = 0;
    refuse_by_build_tests(checker, &draft);
    checker_report(checker, &draft);
}

const char *check_isolated_apps(Checker *checker, const Rule *rule) {
    Analysis *analysis = checker->analysis;
    TypeId base = policy_find_type(analysis->policy, "isolated_app");
    const Bitset *domains = resolver_named(analysis->resolver, "isolated_app_all");
    if (base == NO_ID || !bitset_count(domains))
        return NULL;
    if (!checker->device->policy.statements)
        return "a binary policy does not show whose rule grants an access; give its CIL";
    Violations found = {0};
    EACH_BIT (domain, domains)
        find_extra_access(checker, rule, domain, base, &found);
    grants_focus(analysis->grants, found.items, found.count);
    EACH (access, found)
        report_access(checker, rule, access);
    return NULL;
}
