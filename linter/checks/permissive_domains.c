#include "checks/permissive_domains.h"

static bool is_debug_only(const Device *device, const char *domain) {
    if (!device->user_policy)
        return false;
    const Policy *user = device->user_policy->compiled;
    TypeId type = policy_find_type(user, domain);
    return type == NO_ID || !user->types[type].is_permissive;
}

const char *check_permissive_domains(Checker *checker, const Rule *rule) {
    const DevicePolicy *loaded = &checker->device->policy;
    for (TypeId type = 0; type < loaded->compiled->type_count; type++) {
        if (!loaded->compiled->types[type].is_permissive)
            continue;
        const char *name = policy_name(loaded->compiled, type);
        Draft draft = {.finding = {.rule = rule,
                                   .domain = name,
                                   .headline = format(checker->arena, "%s is permissive", name)}};
        Finding *finding = &draft.finding;
        for (size_t i = 0; loaded->statements && i < loaded->statements->permissive.count; i++) {
            const PermissiveStatement *statement = &loaded->statements->permissive.items[i];
            if (!resolver_has(loaded->resolver, statement->type, type))
                continue;
            if (!finding->where.file)
                finding->where = statement->where;
            finding_relate(checker->arena, finding, "also made permissive here", statement->where,
                           false);
        }
        if (!finding->where.file)
            finding->where = location_at(loaded->file, 0);
        /* With only a binary policy, su is the one domain that is known to be the platform's. */
        draft.partition = finding->where.line || !equal(name, "su") ? finding->where.file->partition
                                                                    : PARTITION_SYSTEM;
        if (is_debug_only(checker->device, name)) {
            finding->cause = "debug-only";
            finding->fix = "to confine it on debug builds too, delete the permissive statement";
        }
        const SourceBuild *build = checker->device->build;
        if (!finding->cause && build && strings_contain(&build->may_be_permissive, name))
            finding->gate = "CTS refuses this in a user build; the build accepts it, because of "
                            "permissive_domains_on_user_builds";
        checker_report(checker, &draft);
    }
    return NULL;
}
