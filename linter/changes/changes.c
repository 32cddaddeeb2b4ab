#include "changes/changes.h"

#include "findings/accepted.h"

/* A finding whose rule no longer runs is not mended. */
static void findings_only_in(Arena *arena, const Result *own, const Result *other,
                             bool needs_rule_in_other, Result *found) {
    EACH (finding, own->findings)
        if (!needs_rule_in_other || result_has_run(other, (*finding)->rule->id))
            PUSH(arena, found->findings, *finding);
    result_keep_new(arena, other, found);
    result_sort(arena, found);
    result_finish(found);
}

static void add_skips(Arena *arena, const Judged *judged, const char *side, Differences *changes) {
    EACH (skip, judged->analysis->device->skips)
        PUSH(arena, changes->skips, {format(arena, "%s (%s)", skip->what, side), skip->reason});
    if (!judged->result)
        PUSH(arena, changes->skips,
             {"findings", format(arena, "the rules cannot run on the %s side: %s", side,
                                 judged->no_result_reason)});
    if (!judged->analysis->device->policy.statements)
        PUSH(arena, changes->notices,
             format(arena, "the %s side is a binary policy alone, so its changes have no lines",
                    side));
}

static void compare_findings(Arena *arena, const Result *old, const Result *new,
                             Differences *changes) {
    changes->has_findings = true;
    findings_only_in(arena, new, old, false, &changes->new_findings);
    findings_only_in(arena, old, new, true, &changes->mended_findings);
    EACH (skip, new->skips)
        if (result_has_run(old, skip->what) || !map_get(&new->skip_briefs, skip->what))
            if (rules_find(changes->new.analysis->rules, skip->what))
                PUSH(arena, changes->skips, *skip);
    strings_extend(arena, &changes->notices, &new->notices);
    Strings unmatched = {0};
    EACH (finding, changes->new_findings.findings)
        if (!result_has_run(old, (*finding)->rule->id) &&
            !strings_contain(&unmatched, (*finding)->rule->id))
            PUSH(arena, unmatched, (*finding)->rule->id);
    if (unmatched.count)
        PUSH(arena, changes->notices,
             format(
                 arena,
                 "these rules did not run on the old side, so all their findings count as new: %s",
                 join(arena, &unmatched, ", ")));
}

static void compare_labels(Arena *arena, Differences *changes) {
    const Device *old = changes->old.analysis->device;
    const Device *new = changes->new.analysis->device;
    if (device_knows_labels(old) && device_knows_labels(new))
        changes->relabelled = relabellings_find(&changes->new);
    else
        PUSH(arena, changes->skips,
             {"labels of properties", "the platform's property_contexts is needed on both sides"});
}

const Differences *changes_find(const Judged *old, const Judged *new, bool has_every_class) {
    Arena *arena = new->analysis->arena;
    Differences *changes = NEW(arena, Differences);
    changes->has_every_class = has_every_class;
    versions_match(old->analysis, new->analysis, &changes->old, &changes->new);
    if (!access_only_in(&changes->new, has_every_class, &changes->gained) ||
        !access_only_in(&changes->old, has_every_class, &changes->lost))
        return NULL;
    add_skips(arena, old, "old", changes);
    add_skips(arena, new, "new", changes);
    changes->joined = memberships_only_in(&changes->new, &changes->skips);
    changes->left = memberships_only_in(&changes->old, &changes->skips);
    compare_labels(arena, changes);
    if (old->result && new->result)
        compare_findings(arena, old->result, new->result, changes);
    if (has_every_class)
        PUSH(arena, changes->skips,
             {"ioctl numbers, type transitions, and labels of files, services and apps",
              "diff shows only the findings that they cause"});
    return new->analysis->run->error ? NULL : changes;
}
