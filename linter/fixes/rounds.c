#include "fixes/rounds.h"

#include "fixes/finding_changes.h"
#include "fixes/kinds.h"

Planner fix_job_planner(const FixJob *job) {
    const Loaded *sources = trial_sources(job->trial);
    Planner planner = {.arena = sources->analysis->arena,
                       .tree = sources->tree,
                       .analysis = sources->analysis,
                       .config = sources->config,
                       .repository = *job->repository,
                       .own_files = job->own_files};
    planner.repository.arena = planner.arena;
    return planner;
}

static Fixes plan(const FixJob *job, const Findings *findings) {
    Planner planner = fix_job_planner(job);
    return fixes_plan(&planner, findings);
}

bool may_offer_fixes(const FixJob *job) {
    return fixes_are_likely(fix_job_planner(job), &trial_sources(job->trial)->result->findings);
}

static bool has_unsettled(const Fixes *fixes, FixSafety allowed) {
    EACH (fix, *fixes)
        if (!(*fix)->has_passed && !(*fix)->refusal && (*fix)->safety <= allowed)
            return true;
    return false;
}

void offer_fixes(const FixJob *job) {
    const Loaded *sources = trial_sources(job->trial);
    Arena *arena = sources->analysis->arena;
    Fixes fixes = plan(job, &sources->result->findings);
    /* Each run settles at least one fix, and leaves those that overlap it for the next. */
    while (has_unsettled(&fixes, FIX_UNSAFE))
        trial_run(job->trial, &fixes, FIX_UNSAFE);
    EACH (fix, fixes) {
        Offer *offer = (*fix)->has_passed ? NEW(arena, Offer) : NULL;
        if (offer)
            *offer = (Offer){(*fix)->summary, (*fix)->safety, edits_by_line(arena, &(*fix)->edits)};
        EACH (finding, (*fix)->cures) {
            if ((*finding)->offer)
                continue;
            (*finding)->offer = offer;
            (*finding)->no_offer_reason = (*fix)->refusal;
        }
    }
}

/* A trial runs every rule, but only the findings that the user was shown are to be fixed. */
static Findings still_wanted(const FixJob *job, const Map *wanted) {
    const Loaded *sources = trial_sources(job->trial);
    Arena *arena = sources->analysis->arena;
    Findings findings = {0};
    EACH (finding, sources->result->findings)
        if (strings_contain(&job->rule_ids, (*finding)->rule->id) ||
            map_get(wanted, finding_identity(arena, *finding, &(Map){0})))
            PUSH(arena, findings, *finding);
    return findings;
}

static void note_made(Arena *arena, const Fixes *fixes, const Findings *findings, Map *wanted,
                      FixOutcome *outcome) {
    Map new_names = {0};
    EACH (fix, *fixes) {
        if (!(*fix)->has_passed)
            continue;
        /* The findings of many lines can have one cure. */
        if (!strings_contain(&outcome->made, (*fix)->summary))
            PUSH(arena, outcome->made, arena_strdup(arena, (*fix)->summary));
        if ((*fix)->old_name)
            map_put(arena, &new_names, (*fix)->old_name, (*fix)->new_name);
    }
    EACH (finding, *findings)
        map_add(arena, wanted, finding_identity(arena, *finding, &new_names));
}

static void note_left(Arena *arena, const Fixes *fixes, FixOutcome *outcome) {
    EACH (fix, *fixes) {
        if (!(*fix)->refusal)
            outcome->need_unsafe++;
        else if ((*fix)->cures.count)
            PUSH(arena, outcome->refused,
                 format(arena, "%s: %s", location_string(arena, (*fix)->cures.items[0]->where),
                        (*fix)->refusal));
    }
}

FixOutcome make_fixes(Arena *arena, const FixJob *job, FixSafety allowed) {
    FixOutcome outcome = {0};
    Map wanted = {0};
    for (;;) {
        const Loaded *sources = trial_sources(job->trial);
        Findings findings = {0};
        if (sources->analysis && !job->repository->platform)
            *job->repository = repository_find(arena, sources->analysis->device);
        if (sources->analysis)
            findings = outcome.made.count ? still_wanted(job, &wanted) : sources->result->findings;
        Fixes fixes =
            sources->analysis ? plan(job, &findings) : fixes_plan_for_faults(sources->tree);
        bool has_passed = false;
        while (!has_passed && has_unsettled(&fixes, allowed))
            has_passed = trial_run(job->trial, &fixes, allowed);
        if (!has_passed) {
            note_left(arena, &fixes, &outcome);
            return outcome;
        }
        note_made(arena, &fixes, &findings, &wanted, &outcome);
        trial_keep(job->trial);
    }
}
