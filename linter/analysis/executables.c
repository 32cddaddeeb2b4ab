#include "analysis/executables.h"

#include "labels/path_order.h"
#include "labels/path_regex.h"

/* One pass over the rules, as asking for each domain would read them all hundreds of times. */
static Bitset **entrypoints_by_domain(Analysis *analysis, const Bitset *domains) {
    const Policy *policy = analysis->policy;
    Bitset **entrypoints = NEW_ARRAY(analysis->arena, Bitset *, policy->type_count);
    ClassId file = policy_find_class(policy, "file");
    Permissions entrypoint = policy_find_permission(policy, file, "entrypoint");
    if (!entrypoint)
        return entrypoints;
    EACH (group, policy->classes[file].sources) {
        if (!(group->any_permission & entrypoint))
            continue;
        EACH_BIT (domain, domains) {
            if (!policy_covers(policy, group->source, domain))
                continue;
            if (!entrypoints[domain])
                entrypoints[domain] = bitset_new(analysis->arena, policy->type_count);
            for (uint32_t i = 0; i < group->rule_count; i++)
                if (group->rules[i].permissions & entrypoint)
                    policy_add_members(policy, group->rules[i].target, entrypoints[domain]);
        }
    }
    return entrypoints;
}

Executables executables_find(Analysis *analysis) {
    const Policy *policy = analysis->policy;
    Bitset *domains = bitset_copy(analysis->arena, resolver_named(analysis->resolver, "domain"));
    bitset_subtract(domains, resolver_named(analysis->resolver, "appdomain"));
    Bitset **entrypoints = entrypoints_by_domain(analysis, domains);
    Labels *by_type = NEW_ARRAY(analysis->arena, Labels, policy->type_count);
    EACH (label, analysis->device->labels.of_kind[FILE_CONTEXTS]) {
        TypeId type = (*label)->fault.cause ? NO_ID : policy_find_type(policy, (*label)->type);
        /* An update mounts a whole partition as postinstall_file. The tests know no aliases. */
        if (type != NO_ID && !equal((*label)->type, "postinstall_file") &&
            equal((*label)->type, policy_name(policy, type)))
            PUSH(analysis->arena, by_type[type], *label);
    }
    Executables executables = {0};
    EACH_BIT (domain, domains)
        if (entrypoints[domain])
            EACH_BIT (type, entrypoints[domain])
                EACH (label, by_type[type])
                    PUSH(analysis->arena, executables, {domain, *label});
    return executables;
}

bool label_reaches(Analysis *analysis, const Label *label, const Strings *prefixes, int sdk) {
    EACH (prefix, *prefixes)
        if (path_regex_reaches(analysis->run, label->name, *prefix, sdk, label->where))
            return true;
    return false;
}

bool demand_covers_executable(Analysis *analysis, const PathDemand *demand,
                              const Executable *executable, int sdk) {
    return path_demand_applies(demand, sdk) &&
           label_reaches(analysis, executable->label, &demand->paths, sdk) &&
           !label_reaches(analysis, executable->label, &demand->excepted_paths, sdk);
}

bool has_own_label(Analysis *analysis, const char *prefix) {
    const Device *device = analysis->device;
    /* A wider entry also matches a neighbour of the prefix. */
    size_t length = strlen(prefix) - ends_with(prefix, "/");
    const char *neighbour = format(analysis->arena, "%.*s~/~", (int)length, prefix);
    EACH (label, device->labels.of_kind[FILE_CONTEXTS])
        if (!(*label)->fault.cause &&
            path_regex_reaches(analysis->run, (*label)->name, prefix, device->facts.sdk,
                               (*label)->where) &&
            !label_matches(analysis->run, *label, neighbour))
            return true;
    return false;
}
