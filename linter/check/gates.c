/* Takes a draft through its rule's record: gates, templates and advice. */
#include "base/limits.h"
#include "check/advice.h"

static bool within(int value, int lowest, int highest) {
    return value >= lowest && (!highest || value <= highest);
}

static bool flag_holds(int wanted, bool actual) {
    return wanted < 0 || wanted == actual;
}

static TypeId domain_of(const Checker *checker, const Draft *draft) {
    return policy_find_type(checker->policy, or_empty(draft->finding.domain));
}

bool checker_is_in(Checker *checker, const char *type, const char *attribute) {
    return bitset_has(resolver_named(checker->resolver, attribute),
                      policy_find_type(checker->policy, type));
}

bool checker_condition_holds(Checker *checker, const Condition *condition, const Draft *draft) {
    const Facts *facts = &checker->device->facts;
    const Finding *finding = &draft->finding;
    return within(facts->sdk, condition->min_sdk, condition->max_sdk) &&
           within(facts->launch_api, condition->min_launch_api, condition->max_launch_api) &&
           within(facts->vendor_api, condition->min_vendor_api, condition->max_vendor_api) &&
           flag_holds(condition->compatible_property, facts->compatible_property) &&
           flag_holds(condition->older_vendor, draft->crosses_versions) &&
           flag_holds(condition->asserted, draft->is_asserted) &&
           (!condition->partitions || condition->partitions >> draft->partition & 1) &&
           (!condition->domain_in ||
            checker_is_in(checker, or_empty(finding->domain), condition->domain_in)) &&
           (!condition->name || (finding->property && pattern_matches(checker->run, condition->name,
                                                                      finding->property))) &&
           (!condition->type ||
            (finding->type && pattern_matches(checker->run, condition->type, finding->type)));
}

static const char *fill(Checker *checker, const char *template, const Draft *draft,
                        const char *membership) {
    const Facts *facts = &checker->device->facts;
    if (!template || !strchr(template, '{'))
        return template;
    const char *const values[][2] = {
        {"{domain}", draft->finding.domain},
        {"{type}", draft->finding.type},
        {"{property}", draft->finding.property},
        {"{partition}", PARTITION_NAMES[draft->partition]},
        {"{launch}",
         facts->is_launch_known ? format(checker->arena, "%d", facts->launch_api) : "unknown"},
        {"{membership}", membership},
    };
    Text text = {.arena = checker->arena};
    while (*template) {
        size_t i = 0;
        while (i < COUNT_OF(values) && !starts_with(template, values[i][0]))
            i++;
        if (i < COUNT_OF(values)) {
            text_add(&text, or_empty(values[i][1]));
            template += strlen(values[i][0]);
        } else {
            text_append(&text, template ++, 1);
        }
    }
    return text_string(&text);
}

const char *checker_fill(Checker *checker, const char *template, const Draft *draft) {
    return fill(checker, template, draft, NULL);
}

void finding_relate(Arena *arena, Finding *finding, const char *message, Location where,
                    bool is_quoted_in_text) {
    enum { MOST_RELATED = 50 };
    if (!where.file || location_compare(where, finding->where) == 0 ||
        finding->related.count >= MOST_RELATED)
        return;
    EACH (related, finding->related)
        if (location_compare(related->where, where) == 0)
            return;
    PUSH(arena, finding->related, {message, where, is_quoted_in_text});
}

static const char *relate_membership(Checker *checker, const char *attribute, Draft *draft) {
    Locations places = grants_of_membership(checker->grants, attribute, domain_of(checker, draft));
    if (!places.count)
        return NULL;
    finding_relate(checker->arena, &draft->finding,
                   format(checker->arena, "%s joins %s here", draft->finding.domain, attribute),
                   places.items[0], true);
    return format(checker->arena, " (%s)", location_string(checker->arena, places.items[0]));
}

void checker_judge(Checker *checker, Draft *draft) {
    Finding *finding = &draft->finding;
    const Rule *rule = finding->rule;
    /* A coded check may know better than its record. */
    if (finding->severity == SEVERITY_OFF)
        finding->severity = rule->severity;
    EACH (gate, rule->gates) {
        if (!checker_condition_holds(checker, &gate->condition, draft))
            continue;
        const char *attribute = gate->condition.domain_in;
        finding->severity = gate->severity;
        if (!finding->gate)
            finding->gate = fill(checker, gate->says, draft,
                                 attribute ? relate_membership(checker, attribute, draft) : NULL);
        break;
    }
}

void checker_advise(Checker *checker, Draft *draft) {
    Finding *finding = &draft->finding;
    const Rule *rule = finding->rule;
    if (rule->message) {
        /* A user's message may not say what was found, so the check's own words stay with it. */
        if (!rule->is_built_in)
            finding->detail = finding->headline;
        finding->headline = checker_fill(checker, rule->message, draft);
    }
    if (rule->fix && (!finding->fix || !rule->is_built_in))
        finding->fix = checker_fill(checker, rule->fix, draft);
    if (rule->advice)
        advice_apply(checker, rule->advice, draft);
}

void checker_report(Checker *checker, Draft *draft) {
    Finding *finding = &draft->finding;
    checker_judge(checker, draft);
    if (finding->severity == SEVERITY_OFF || checker->run->error)
        return;
    if (checker->result->findings.count >= LIMIT_FINDINGS) {
        run_set_error(checker->run, finding->where, "more findings than the limit of %d",
                      LIMIT_FINDINGS);
        return;
    }
    checker_advise(checker, draft);
    Finding *recorded = arena_copy(checker->arena, finding, sizeof *finding);
    if (finding->rule->is_overridden)
        recorded->severity = finding->rule->override;
    PUSH(checker->arena, checker->result->findings, recorded);
}
