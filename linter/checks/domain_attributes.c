#include "checks/domain_attributes.h"

#include "analysis/builds.h"
#include "analysis/executables.h"
#include "base/android.h"
#include "checks/attribute_finding.h"
#include "checks/label_finding.h"

static bool is_demanded(Checker *checker, const PathDemand *demand, const Executable *executable,
                        int sdk) {
    Analysis *analysis = checker->analysis;
    return bitset_has(resolver_named(analysis->resolver, demand->attribute), executable->domain) ==
               demand->is_forbidden &&
           !strings_contain(&demand->excepted_types,
                            policy_name(analysis->policy, executable->domain)) &&
           demand_covers_executable(analysis, demand, executable, sdk);
}

/* Whether the build of the domain's side had the label too, and a test that they break. */
static bool was_tested(Checker *checker, const Rule *rule, const Executable *executable,
                       const Draft *draft) {
    const Device *device = checker->device;
    Partition partition = executable->label->partition;
    Location declared = declaration_of(checker, draft->finding.domain);
    if (partition == PARTITION_SYSTEM && declared.file)
        partition = declared.file->partition;
    if (!build_knew_type(device, partition, draft->finding.domain))
        return false;
    EACH (demand, rule->demands)
        if (is_demanded(checker, demand, executable, build_sdk(device, partition)))
            return true;
    return false;
}

/* CTS asks for the test by a name that it lost in 14 QPR2. */
static bool cts_sees(const Facts *facts, const PathDemand *demand, Partition partition) {
    return demand->cts_vendor_api && facts->vendor_api >= demand->cts_vendor_api &&
           facts->sdk <= ANDROID_14 &&
           (partition == PARTITION_SYSTEM || partition == PARTITION_VENDOR);
}

static const char *fix_for(Checker *checker, const PathDemand *demand, const Draft *draft,
                           bool is_domain_theirs) {
    const Finding *finding = &draft->finding;
    bool is_about_sides = finding->rule->is_built_in;
    bool is_vendors = is_vendor_declared(checker->device->policy.statements, finding->domain);
    if (is_about_sides && is_vendors && !demand->is_forbidden)
        return format(checker->arena,
                      "a vendor domain must start from /vendor: install the program there and "
                      "change its label's path; or move %s to the system_ext policy, with "
                      "coredomain",
                      finding->domain);
    if (is_about_sides && !is_vendors && demand->is_forbidden)
        return format(checker->arena,
                      "%s belongs to the system side: install the program there, or give the "
                      "vendor's program a type and a domain of its own",
                      finding->domain);
    if (!is_domain_theirs)
        return "give this program a type and a domain of its own";
    return format(checker->arena,
                  demand->is_forbidden ? "take %s off %s" : "add %s to the declaration of %s",
                  demand->attribute, finding->domain);
}

/* A domain that starts from both sides is wrong with the attribute, and without it. */
static const Label *label_on_other_side(Checker *checker, const Rule *rule,
                                        const Executables *executables, TypeId domain) {
    EACH (other_rule, *checker->analysis->rules) {
        if (*other_rule == rule || !(*other_rule)->is_built_in || !rule->is_built_in ||
            (*other_rule)->kind != RULE_EXECUTABLES)
            continue;
        EACH (executable, *executables)
            EACH (demand, (*other_rule)->demands)
                if (executable->domain == domain &&
                    demand_covers_executable(checker->analysis, demand, executable,
                                             checker->device->facts.sdk))
                    return executable->label;
    }
    return NULL;
}

static Draft draft_executable(Checker *checker, const Rule *rule, const PathDemand *demand,
                              const Executable *executable, const Label *other_side) {
    Arena *arena = checker->arena;
    const Label *label = executable->label;
    const char *domain = policy_name(checker->analysis->policy, executable->domain);
    Draft draft = {
        .finding = {.rule = rule,
                    .domain = domain,
                    .attribute = demand->attribute,
                    .headline =
                        format(arena, "%s starts from %s, so it must %shave %s", domain,
                               label->name, demand->is_forbidden ? "not " : "", demand->attribute),
                    .where = label->where},
        .partition = label->partition,
        .refusers =
            cts_sees(&checker->device->facts, demand, label->partition) ? REFUSED_BY_CTS : 0,
    };
    Finding *finding = &draft.finding;
    if (rule->is_built_in && was_tested(checker, rule, executable, &draft))
        refuse_by_build_tests(checker, &draft);
    Location line = attribute_line(checker, demand, domain, label->partition);
    if (line.file && !other_side)
        finding->where = line;
    finding->fix = fix_for(checker, demand, &draft, line.file != NULL);
    if (other_side) {
        finding->detail =
            format(arena, "it also starts from %s, on the other side", other_side->name);
        finding->fix =
            "keep one of the two paths, or give each program a type and a domain of its own";
        finding_relate(arena, finding, "its label on the other side", other_side->where, false);
    }
    finding_relate(arena, finding, format(arena, "its executable is labelled %s here", label->type),
                   label->where, false);
    relate_declaration(checker, finding, domain);
    return draft;
}

const char *check_domain_attributes(Checker *checker, const Rule *rule) {
    int sdk = checker->device->facts.sdk;
    if (!checker->device->contexts_files[FILE_CONTEXTS].count)
        return "no file_contexts given";
    Executables executables = executables_find(checker->analysis);
    AttributeDrafts drafts = {0};
    bool applies = false;
    EACH (demand, rule->demands) {
        applies |= path_demand_applies(demand, sdk);
        note_unused_places(checker, rule, demand);
        EACH (executable, executables) {
            if (!is_demanded(checker, demand, executable, sdk) ||
                !checker_has_attribute(checker, rule, demand->attribute))
                continue;
            Draft draft = draft_executable(
                checker, rule, demand, executable,
                label_on_other_side(checker, rule, &executables, executable->domain));
            attribute_drafts_add(checker, &drafts, &draft, executable->label->where);
        }
    }
    attribute_drafts_report(checker, &drafts);
    return applies ? NULL : format(checker->arena, "none of its rows applies to SDK %d", sdk);
}
