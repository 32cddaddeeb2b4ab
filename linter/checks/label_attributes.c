#include "checks/label_attributes.h"

#include "analysis/builds.h"
#include "analysis/executables.h"
#include "analysis/label_places.h"
#include "base/android.h"
#include "checks/attribute_finding.h"
#include "checks/label_finding.h"
#include "labels/path_order.h"
#include "labels/path_regex.h"

typedef struct {
    Checker *checker;
    const Rule *rule;
    Labels sorted;
    TypeId *types; /* of the sorted entries */
    AttributeDrafts drafts;
} Search;

/* One label that breaks one row. */
typedef struct {
    const PathDemand *demand;
    const char *type, *place;
    const Label *label; /* NULL for a genfs label */
    const char *file_system;
    Partition partition;
    Location where;
} Breach;

static bool is_alias(const Search *search, const char *name, TypeId type) {
    return !equal(name, policy_name(search->checker->analysis->policy, type));
}

static bool breaks(const Search *search, const PathDemand *demand, const Bitset *members,
                   const char *name, TypeId type) {
    /* AOSP's tests compare names, so for them an alias has no attributes. */
    bool has =
        bitset_has(members, type) && !(search->rule->is_built_in && is_alias(search, name, type));
    return has == demand->is_forbidden && !strings_contain(&demand->excepted_types, name);
}

/* Whether the build of an older vendor had a test that the label breaks. */
static bool was_tested(const Search *search, const Breach *breach) {
    Analysis *analysis = search->checker->analysis;
    int sdk = build_sdk(analysis->device, breach->partition);
    if (sdk == analysis->device->facts.sdk)
        return true;
    EACH (demand, search->rule->demands)
        if (path_demand_applies(demand, sdk) && !demand->min_vsr_api &&
            equal(demand->attribute, breach->demand->attribute) &&
            (breach->label ? label_reaches(analysis, breach->label, &demand->paths, sdk)
                           : strings_contain(&demand->file_systems, breach->file_system)))
            return true;
    return false;
}

/* CTS takes the whole policy, but of the contexts files only the platform's and the vendor's. */
static bool cts_sees(const Search *search, const Breach *breach) {
    const Facts *facts = &search->checker->device->facts;
    const PathDemand *demand = breach->demand;
    if (!demand->cts_vendor_api || facts->vsr_api < demand->min_vsr_api)
        return false;
    return breach->partition == PARTITION_SYSTEM ||
           (facts->vendor_api >= demand->cts_vendor_api &&
            (!breach->label || breach->partition == PARTITION_VENDOR));
}

static void advise(const Search *search, const Breach *breach, Finding *finding) {
    Checker *checker = search->checker;
    Arena *arena = checker->arena;
    const PathDemand *demand = breach->demand;
    TypeId type = policy_find_type(checker->analysis->policy, breach->type);
    Location line = attribute_line(checker, demand, breach->type, breach->partition);
    if (demand->vendor_fix && is_vendor_side(breach->partition)) {
        finding->fix = demand->vendor_fix;
    } else if (search->rule->is_built_in && is_alias(search, breach->type, type)) {
        finding->fix = format(arena, "%s is an alias, which the test does not follow: write %s",
                              breach->type, policy_name(checker->analysis->policy, type));
    } else if (!line.file) {
        finding->fix = format(arena, "label it with a type that %s %s",
                              demand->is_forbidden ? "does not have" : "has", demand->attribute);
    } else {
        finding->fix = format(
            arena, demand->is_forbidden ? "take %s off %s" : "add %s to the declaration of %s",
            demand->attribute, breach->type);
        finding->where = line;
        finding_relate(arena, finding, "the label", breach->where, false);
    }
    relate_declaration(checker, finding, breach->type);
}

static void add_breach(Search *search, const Breach *breach) {
    Checker *checker = search->checker;
    const PathDemand *demand = breach->demand;
    Draft draft = {
        .finding = {.rule = search->rule,
                    .type = breach->type,
                    .attribute = demand->attribute,
                    .headline = format(checker->arena, "%s labels %s, so it must %shave %s",
                                       breach->type, breach->place,
                                       demand->is_forbidden ? "not " : "", demand->attribute),
                    .where = breach->where},
        .partition = breach->partition,
        .refusers = cts_sees(search, breach) ? REFUSED_BY_CTS : 0,
    };
    if (search->rule->is_built_in && was_tested(search, breach) &&
        build_knew_type(checker->device, breach->partition, breach->type))
        refuse_by_build_tests(checker, &draft);
    advise(search, breach, &draft.finding);
    attribute_drafts_add(checker, &search->drafts, &draft, breach->where);
}

/* AOSP's tests pass over every entry that sorts before the anchor. A user's rule passes over only
 * the wider ones, which label the prefix itself. */
static bool is_in_view(const Search *search, size_t position, size_t anchor, const char *prefix) {
    return position >= anchor ||
           (!search->rule->is_built_in &&
            !label_matches(search->checker->run, search->sorted.items[position], prefix));
}

static void search_paths(Search *search, const PathDemand *demand, const char *prefix) {
    Analysis *analysis = search->checker->analysis;
    int sdk = analysis->device->facts.sdk;
    const Bitset *members = resolver_named(analysis->resolver, demand->attribute);
    size_t anchor = labels_anchor(analysis->run, &search->sorted, prefix);
    for (size_t i = 0; i < search->sorted.count; i++) {
        const Label *label = search->sorted.items[i];
        /* An unknown type is a fault of the line. */
        bool is_judged = search->types[i] != NO_ID && is_in_view(search, i, anchor, prefix);
        if (is_judged && breaks(search, demand, members, label->type, search->types[i]) &&
            path_regex_reaches(analysis->run, label->name, prefix, sdk, label->where) &&
            !label_reaches(analysis, label, &demand->excepted_paths, sdk) &&
            checker_has_attribute(search->checker, search->rule, demand->attribute))
            add_breach(search, &(Breach){demand, label->type, label->name, label, NULL,
                                         label->partition, label->where});
    }
}

static void search_genfs(Search *search, const PathDemand *demand) {
    Checker *checker = search->checker;
    const Policy *policy = checker->analysis->policy;
    const Bitset *members = resolver_named(checker->analysis->resolver, demand->attribute);
    EACH (entry, policy->genfs) {
        const char *type = policy_name(policy, entry->type);
        if (!strings_contain(&demand->file_systems, entry->file_system) ||
            !breaks(search, demand, members, type, entry->type) ||
            !checker_has_attribute(checker, search->rule, demand->attribute))
            continue;
        Location where = genfs_location(checker->analysis, entry);
        where.file = where.file ? where.file : checker->device->policy.file;
        add_breach(search,
                   &(Breach){demand, type,
                             format(checker->arena, "%s in %s", entry->path, entry->file_system),
                             NULL, entry->file_system, where.file->partition, where});
    }
}

static bool is_due(const Search *search, const PathDemand *demand) {
    const Device *device = search->checker->device;
    if (demand->min_vsr_api && device->build && device->build->checks_dev_types)
        return is_from_14_qpr2(device);
    if (!path_demand_applies(demand, device->facts.sdk))
        return false;
    if (device->facts.vsr_api >= demand->min_vsr_api)
        return true;
    checker_skip_part(search->checker, search->rule,
                      format(search->checker->arena,
                             "the test for %s applies from vendor API level %d, and this is %d",
                             demand->attribute, demand->min_vsr_api, device->facts.vsr_api));
    return false;
}

const char *check_label_attributes(Checker *checker, const Rule *rule) {
    const Device *device = checker->device;
    Search search = {.checker = checker,
                     .rule = rule,
                     .sorted = labels_sorted(checker->arena, &device->labels.of_kind[FILE_CONTEXTS],
                                             device->facts.sdk >= ANDROID_13)};
    search.types = NEW_ARRAY(checker->arena, TypeId, search.sorted.count);
    for (size_t i = 0; i < search.sorted.count; i++)
        search.types[i] = policy_find_type(checker->analysis->policy, search.sorted.items[i]->type);
    bool has_paths = false;
    bool has_genfs = false;
    EACH (demand, rule->demands) {
        if (!is_due(&search, demand))
            continue;
        note_unused_places(checker, rule, demand);
        has_paths |= demand->paths.count > 0;
        has_genfs |= demand->file_systems.count > 0;
        EACH (prefix, demand->paths)
            search_paths(&search, demand, *prefix);
        if (demand->file_systems.count)
            search_genfs(&search, demand);
    }
    attribute_drafts_report(checker, &search.drafts);
    if (!has_paths && !has_genfs)
        return format(checker->arena, "none of its rows applies to SDK %d", device->facts.sdk);
    if (!has_paths || device->contexts_files[FILE_CONTEXTS].count)
        return NULL;
    if (has_genfs)
        checker_skip_part(checker, rule,
                          "no file_contexts given, so only genfs labels are checked");
    return has_genfs ? NULL : "no file_contexts given";
}
