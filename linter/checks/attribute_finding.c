#include "checks/attribute_finding.h"

#include "analysis/executables.h"
#include "checks/label_finding.h"

void attribute_drafts_add(Checker *checker, AttributeDrafts *drafts, const Draft *draft,
                          Location label) {
    Arena *arena = checker->arena;
    const Finding *finding = &draft->finding;
    const char *key = format(arena, "%s %s", finding->domain ? finding->domain : finding->type,
                             finding->attribute);
    Draft *kept = map_get(&drafts->by_subject, key);
    if (!kept) {
        map_put(arena, &drafts->by_subject, key, kept = arena_copy(arena, draft, sizeof *draft));
        PUSH(arena, drafts->drafts, kept);
    } else if (__builtin_popcount(draft->refusers) > __builtin_popcount(kept->refusers)) {
        Finding earlier = kept->finding;
        *kept = *draft;
        finding_relate(arena, &kept->finding, "also here", earlier.where, false);
        EACH (related, earlier.related)
            finding_relate(arena, &kept->finding, related->message, related->where, false);
    } else {
        finding_relate(arena, &kept->finding, "another such label", label, false);
    }
}

void attribute_drafts_report(Checker *checker, const AttributeDrafts *drafts) {
    EACH (draft, drafts->drafts)
        checker_report(checker, *draft);
}

Location attribute_line(Checker *checker, const PathDemand *demand, const char *type,
                        Partition partition) {
    Location line = declaration_of(checker, type);
    if (demand->is_forbidden) {
        /* The vendor's CIL repeats the platform's memberships, so the last is the original. */
        Locations places = grants_of_membership(checker->analysis->grants, demand->attribute,
                                                policy_find_type(checker->analysis->policy, type));
        line = places.count ? places.items[places.count - 1] : line;
    }
    if (!line.file)
        return line;
    Partition home = line.file->partition;
    bool is_theirs =
        is_vendor_side(home) ||
        (!is_vendor_side(partition) && (home != PARTITION_SYSTEM || partition == PARTITION_SYSTEM));
    return is_theirs ? line : (Location){0};
}

void note_unused_places(Checker *checker, const Rule *rule, const PathDemand *demand) {
    Arena *arena = checker->arena;
    const Device *device = checker->device;
    if (rule->is_built_in || !path_demand_applies(demand, device->facts.sdk))
        return;
    EACH (prefix, demand->paths)
        if (device->contexts_files[FILE_CONTEXTS].count &&
            !has_own_label(checker->analysis, *prefix))
            PUSH(arena, checker->result->notices,
                 format(arena, "rule '%s': no file_contexts entry names a path under %s", rule->id,
                        *prefix));
    EACH (file_system, demand->file_systems) {
        bool is_used = false;
        EACH (entry, checker->analysis->policy->genfs)
            is_used |= equal(entry->file_system, *file_system);
        if (!is_used)
            PUSH(arena, checker->result->notices,
                 format(arena, "rule '%s': no genfscon names the file system %s", rule->id,
                        *file_system));
    }
}
