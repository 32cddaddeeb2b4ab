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

typedef struct {
    Arena *arena;
    FixOutcome outcome;
    Map wanted;    /* identities of the turn's findings */
    Map new_names; /* of the types that were renamed so far */
} Progress;

static void want(Progress *progress, const Findings *findings) {
    EACH (finding, *findings)
        map_add(progress->arena, &progress->wanted,
                finding_identity(progress->arena, *finding, &progress->new_names));
}

static void note_made(Progress *progress, const Fixes *fixes) {
    Arena *arena = progress->arena;
    Strings *made = &progress->outcome.made;
    EACH (fix, *fixes) {
        if (!(*fix)->has_passed)
            continue;
        /* The findings of many lines can have one cure. */
        if (!strings_contain(made, (*fix)->summary))
            PUSH(arena, *made, arena_strdup(arena, (*fix)->summary));
        if ((*fix)->old_name)
            map_put(arena, &progress->new_names, arena_strdup(arena, (*fix)->old_name),
                    arena_strdup(arena, (*fix)->new_name));
    }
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

/* `takes_all`: the trial's sources hold just the findings that are wanted. */
static void take_turn(Progress *progress, const FixJob *job, FixSafety allowed, bool takes_all) {
    for (;; takes_all = false) {
        const Loaded *sources = trial_sources(job->trial);
        Findings findings = {0};
        if (sources->analysis && !job->repository->platform)
            *job->repository = repository_find(progress->arena, sources->analysis->device);
        if (sources->analysis)
            findings = takes_all ? sources->result->findings : still_wanted(job, &progress->wanted);
        Fixes fixes =
            sources->analysis ? plan(job, &findings) : fixes_plan_for_faults(sources->tree);
        bool has_passed = false;
        while (!has_passed && has_unsettled(&fixes, allowed))
            has_passed = trial_run(job->trial, &fixes, allowed);
        if (!has_passed) {
            note_left(progress->arena, &fixes, &progress->outcome);
            return;
        }
        note_made(progress, &fixes);
        want(progress, &findings);
        trial_keep(job->trial);
    }
}

FixOutcome make_fixes(Arena *arena, const FixJob *job, FixSafety allowed) {
    Progress progress = {.arena = arena};
    take_turn(&progress, job, allowed, true);
    EACH (turn, job->later_turns) {
        progress.wanted = (Map){0};
        want(&progress, &turn->findings);
        trial_turn_to(job->trial, turn->target);
        take_turn(&progress, job, allowed, false);
    }
    return progress.outcome;
}
