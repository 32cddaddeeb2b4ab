#include "checks/forbidden_access.h"

#include "checks/access_finding.h"
#include "checks/denied_calls.h"
#include "statements/assertion_search.h"

static ContextEntries matching_labels(Checker *checker, const Rule *rule,
                                      const ContextEntries *labels) {
    ContextEntries matching = {0};
    EACH (label, *labels)
        if (!rule->names || pattern_matches(checker->run, rule->names, (*label)->name))
            PUSH(checker->arena, matching, *label);
    return matching;
}

/* The type itself is at fault, so its declaration is the line to change. */
static void make_about_type(Checker *checker, Draft *draft) {
    const Finding *access = &draft->finding;
    const Symbol *symbol = statements_find(checker->device->policy.statements, access->type);
    draft->finding = (Finding){
        .rule = access->rule,
        .headline = access->headline,
        .fix = access->fix,
        .type = access->type,
        .labels = access->labels,
        .assertion = access->assertion,
        .where = symbol ? symbol->declared : checker_fallback_location(checker, access->type),
    };
    draft->partition = draft->finding.where.file->partition;
    draft->crosses_versions &=
        !vendor_build_applies(checker, draft->finding.rule, draft->finding.type);
    const char *attribute = draft->finding.rule->type_in;
    Locations places = {0};
    if (attribute)
        places =
            grants_of_membership(checker->analysis->grants, attribute,
                                 policy_find_type(checker->analysis->policy, draft->finding.type));
    EACH (place, places)
        finding_relate(checker->arena, &draft->finding,
                       format(checker->arena, "it joins %s here", attribute), *place, false);
}

static void report_each_name(Checker *checker, const Draft *draft) {
    EACH (label, draft->finding.labels) {
        Draft named = *draft;
        COPY_ON_PUSH(named.finding.related);
        named.finding.property = (*label)->name;
        named.finding.labels = (ContextEntries){.items = label, .count = 1};
        checker_report(checker, &named);
    }
}

static Severity report_violation(Checker *checker, const Rule *rule,
                                 const AccessStatement *statement, const Violation *violation) {
    Draft draft = draft_access(checker, checker->analysis->grants, rule, statement, violation);
    Finding *finding = &draft.finding;
    const BrokenAccess *broken = broken_access_of(checker_broken_accesses(checker), violation);
    draft.is_asserted = broken && broken->violation.permissions & violation->permissions;
    if (rule->names)
        finding->labels = matching_labels(checker, rule, &finding->labels);
    if (!rule->is_built_in) {
        finding->headline = format(checker->arena, "%s %s", finding->domain,
                                   describe_access(checker, checker->analysis->policy, violation));
        finding->fix = format(checker->arena, "take %s out of the statement that grants this",
                              finding->domain);
    }
    if (rule->is_built_in && rule->per == PER_PAIR &&
        violation->class_id == checker->device->property_access.set_class)
        relate_writing_calls(checker, finding);
    if (rule->per == PER_NAME) {
        report_each_name(checker, &draft);
        return SEVERITY_OFF;
    }
    if (rule->per == PER_TYPE)
        make_about_type(checker, &draft);
    checker_report(checker, &draft);
    return finding->severity;
}

const char *check_neverallow_rule(Checker *checker, const Rule *rule) {
    const AccessStatement *statement = &rule_variant(rule, checker->device->facts.sdk)->statement;
    if (statement->access->extended == EXTENDED_NLMSG &&
        device_policy_lacks_nlmsg(&checker->device->policy))
        return "the policy's nlmsg rules were set aside";
    Violations violations = {0};
    if (!resolver_violations(checker->analysis->resolver, statement,
                             rule_target_filter(checker->analysis, rule), &violations))
        return NULL;
    grants_focus(checker->analysis->grants, violations.items, violations.count);
    Severity *type_verdicts =
        rule->per == PER_TYPE
            ? NEW_ARRAY(checker->arena, Severity, checker->analysis->policy->type_count)
            : NULL;
    EACH (violation, violations) {
        Severity severity = type_verdicts ? type_verdicts[violation->target] : SEVERITY_OFF;
        if (severity == SEVERITY_OFF)
            severity = report_violation(checker, rule, statement, violation);
        if (type_verdicts)
            type_verdicts[violation->target] = severity;
        BrokenAccess *broken = broken_access_of(checker_broken_accesses(checker), violation);
        if (broken && rule->is_built_in && rule->per == PER_PAIR)
            broken->reported[severity] |= violation->permissions;
        else if (broken && rule->is_built_in && severity > broken->type_reported)
            broken->type_reported = severity;
    }
    return NULL;
}
