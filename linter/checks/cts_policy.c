#include "checks/cts_policy.h"

const char *check_booleans(Checker *checker, const Rule *rule) {
    const DevicePolicy *loaded = &checker->device->policy;
    EACH (name, loaded->compiled->booleans) {
        Draft draft = {
            .finding = {.rule = rule,
                        .entry = *name,
                        .headline = format(checker->arena, "the policy has a boolean, %s", *name),
                        .where = location_at(loaded->file, 0)}};
        for (size_t i = 0; loaded->statements && i < loaded->statements->booleans.count; i++)
            if (equal(loaded->statements->booleans.items[i].name, *name))
                draft.finding.where = loaded->statements->booleans.items[i].where;
        checker_report(checker, &draft);
    }
    return NULL;
}

const char *check_trusted_app_types(Checker *checker, const Rule *rule) {
    static const struct {
        const char *type, *attribute;
    } untrusted[] = {{"untrusted_app", "mlstrustedsubject"}, {"app_data_file", "mlstrustedobject"}};
    Analysis *analysis = checker->analysis;
    for (size_t i = 0; i < COUNT_OF(untrusted); i++) {
        const char *type = untrusted[i].type;
        const char *attribute = untrusted[i].attribute;
        if (!type_is_in(analysis, type, attribute))
            continue;
        Locations places = grants_of_membership(analysis->grants, attribute,
                                                policy_find_type(analysis->policy, type));
        checker_report(
            checker,
            &(Draft){
                .finding = {.rule = rule,
                            .type = type,
                            .attribute = attribute,
                            .headline =
                                format(checker->arena, "%s is a member of %s", type, attribute),
                            .where = places.count ? places.items[0]
                                                  : location_at(checker->device->policy.file, 0)}});
    }
    return NULL;
}
